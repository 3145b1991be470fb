import {
  formatError, hexNumber, leadingDigits, newestFirst, readFields, section, step, steps, toAscii, toHex, u32be, wallTime,
  type Backend, type DeviceInfo, type Entry, type Model, type Script, type Wire
} from '../../../driver/index.js';
import { openLine, shutDown, VALUE, writeValue } from '../common/protocol.js';
import { walkManifest } from './manifest.js';
import { isWatch } from './models.js';
import { ENTRY, FINGERPRINT, identifier, ifTold, LOG_BASE, readDive } from './protocol.js';

/** Firmware that announces one of these has no whole native format, and is read in the legacy one. */
const LEGACY_BASES: number[] = [LOG_BASE.legacy, 0xdd000000, 0x90000000];

const MANIFEST_SHARE = 0.05;

function* identify(wire: Wire, chosen: Model): Script<DeviceInfo> {
  const serial = toAscii(yield* step(identifier(wire, VALUE.serial, 8)));
  if (!/^[0-9a-f]{8}$/i.test(serial)) throw formatError(`The serial number "${serial}" is not hexadecimal`);
  // As in "V65 Classic".
  const version = yield* step(ifTold(wire, VALUE.firmware));
  const firmware = version ? leadingDigits(version.subarray(1)) : 0;
  const model = yield* step(ifTold(wire, VALUE.model, 1));
  return { model: model?.[0] ?? chosen.number, firmware, serial: parseInt(serial, 16) };
}

function* logBase(wire: Wire): Script<number> {
  const base = u32be(yield* step(identifier(wire, VALUE.logFormat, 9)), 1);
  if (LEGACY_BASES.includes(base)) return LOG_BASE.legacy;
  if (base !== LOG_BASE.native) wire.warn('unknown-device', `The log format ${hexNumber(base)} is not known`);
  return base;
}

/** Makes the entries of one download, which know of each other's starts. */
function entryMaker(wire: Wire, base: number): (entry: Uint8Array) => Entry {
  const starts = new Set<string>();
  const isListed = (start: Uint8Array): boolean => starts.has(toHex(start));
  return (entry) => {
    const { number, begin, end } = readFields(ENTRY, entry);
    const start = section(entry, FINGERPRINT.inEntry, FINGERPRINT.size);
    const size = end > begin && end - begin < 2 ** 24 ? end - begin : undefined;
    starts.add(toHex(start));
    return {
      fingerprint: start,
      // Its number, its start and end, its duration and its depths.
      identity: entry.subarray(2, 20),
      number,
      size,
      start: () => wallTime(u32be(start, 0)),
      fetch: (progress) => readDive(wire, { address: (base + begin) % 2 ** 32, start, size, isListed }, progress),
    };
  };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 200 },
  hint: 'Start Bluetooth from its menu just before the download: it stops waiting after a while.',

  download: newestFirst(
    function* (wire, job) {
      yield* step(openLine(wire));
      yield* job.identify(yield* identify(wire, job.model));
      const base = yield* logBase(wire);
      yield* walkManifest(wire, job, job.progress.part(0, MANIFEST_SHARE), entryMaker(wire, base));
    },
    { listsFirst: true },
  ),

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
