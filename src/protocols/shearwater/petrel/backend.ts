import {
  downloading,
  formatError,
  hexNumber,
  ifSupported,
  leadingDigits,
  readFields,
  step,
  steps,
  toAscii,
  u32be,
  type Backend,
  type DeviceInfo,
  type Entry,
  type Model,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { openLine, shutDown, VALUE, writeValue } from '../common/protocol.js';
import { identityOf, readManifest } from './manifest.js';
import { isWatch } from './models.js';
import { ENTRY, identifier, LOG_BASE, MANIFEST, readDive } from './protocol.js';

/** Firmware that announces one of these has no whole native format, and is read in the legacy one. */
const LEGACY_BASES: number[] = [LOG_BASE.legacy, 0xdd000000, 0x90000000];

const MANIFEST_SHARE = 0.05;

function* identify(wire: Wire, chosen: Model): Script<DeviceInfo> {
  const serial = toAscii(yield* step(identifier(wire, VALUE.serial, 8)));
  if (!/^[0-9a-f]{8}$/i.test(serial)) throw formatError(`The serial number "${serial}" is not hexadecimal`);
  // As in "V65 Classic".
  const firmware = leadingDigits((yield* step(identifier(wire, VALUE.firmware))).subarray(1));
  const model = yield* step(identifier(wire, VALUE.model, 1).pipe(ifSupported()));
  return { model: model?.[0] ?? chosen.number, firmware, serial: parseInt(serial, 16) };
}

function* logBase(wire: Wire): Script<number> {
  const base = u32be(yield* step(identifier(wire, VALUE.logFormat, 9)), 1);
  if (LEGACY_BASES.includes(base)) return LOG_BASE.legacy;
  if (base !== LOG_BASE.native) wire.warn('unknown-device', `The log format ${hexNumber(base)} is not known`);
  return base;
}

function entryFor(wire: Wire, base: number, entry: Uint8Array): Entry {
  const { number, begin, end } = readFields(ENTRY, entry);
  return {
    ...identityOf(entry),
    number,
    size: end > begin && end - begin < 2 ** 24 ? end - begin : undefined,
    fetch: (progress) => readDive(wire, (base + begin) % 2 ** 32, entry, progress),
  };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 200 },
  hint: 'Start Bluetooth from its menu just before the download: it stops waiting after a while.',

  download: downloading(function* (wire, job) {
    yield* step(openLine(wire));
    yield* job.identify(yield* identify(wire, job.model));
    const base = yield* logBase(wire);
    const entries = yield* readManifest(wire, job, job.progress.part(0, MANIFEST_SHARE));

    const live = entries.filter((entry) => ENTRY.marker(entry) === MANIFEST.live);
    if (live.length < entries.length)
      job.skip(`Dives that were deleted on the device are left out: ${entries.length - live.length}`);
    yield* job.offerAll(
      live.map((entry) => entryFor(wire, base, entry)),
      job.progress.rest(),
    );
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      yield* step(openLine(wire));
      const [number] = yield* step(identifier(wire, VALUE.model, 1));
      if (!isWatch(number!)) return yield* step(writeValue(wire, VALUE.wallTime, () => now().wallSeconds));
      yield* step(writeValue(wire, VALUE.utc, () => now().wallSeconds - now().utcOffset));
      yield* step(writeValue(wire, VALUE.utcOffset, () => now().utcOffset / 60));
      // The offset has daylight saving in it already.
      return yield* step(writeValue(wire, VALUE.daylightSaving, () => 0));
    }),

  goodbye: shutDown,
};
