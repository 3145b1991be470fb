import { hexNumber, isFilled, sameBytes, slices, startsWith, toAscii } from '../../../streams/bytes.js';
import { formatError, protocolError } from '../../../streams/errors.js';
import type { DeviceInfo } from '../../../streams/events.js';
import { leadingDigits, readFields, section, u32be } from '../../../streams/fields.js';
import type { Progress } from '../../../streams/progress.js';
import { ifSupported } from '../../../streams/recovery.js';
import { step, type Script } from '../../../streams/steps.js';
import type { Wire } from '../../../streams/wire.js';
import type { Backend, Model } from '../../family.js';
import { downloading, type Entry, type Job } from '../../job.js';
import { openLine, shutDown, VALUE } from '../protocol.js';
import {
  ENTRY,
  FINGERPRINT,
  identifier,
  LOG_BASE,
  MANIFEST,
  readDive,
  readManifestPage,
  type ManifestPage,
} from './protocol.js';

/** Firmware that announces one of these has no whole native format, and is read in the legacy one. */
const LEGACY_BASES: number[] = [LOG_BASE.legacy, 0xdd000000, 0x90000000];

/** Dive numbers have 16 bits, so no manifest is longer. */
const MOST_PAGES = 1366;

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

function checkNotTurned(job: Job, { data, openedWith }: ManifestPage, previous: Uint8Array | undefined): void {
  if (!openedWith) return;
  if (openedWith.length === 0 && !previous) {
    return job.skip('The list of dives had to be started again. If the newest are missing, download once more');
  }
  const isInOrder =
    openedWith.length > 0
      ? startsWith(data, openedWith)
      : ENTRY.number(data) === ENTRY.number(previous!, MANIFEST.pageSize - MANIFEST.entrySize) - 1;
  if (!isInOrder) job.miss('A page of the list of dives', protocolError('The device moved on during a retry'));
}

const isListed = (entry: Uint8Array | undefined): boolean =>
  entry !== undefined && ([MANIFEST.live, MANIFEST.deleted] as number[]).includes(ENTRY.marker(entry));

const identityOf = (entry: Uint8Array): Pick<Entry, 'fingerprint' | 'identity'> => ({
  fingerprint: section(entry, FINGERPRINT.inEntry, FINGERPRINT.size),
  // Its number, its start and end, its duration and its depths.
  identity: entry.subarray(2, 20),
});

/** The entries, live or deleted, down to the end of the list or the caller's fingerprint. */
function* manifest(wire: Wire, job: Job, progress: Progress): Script<Uint8Array[]> {
  const found: Uint8Array[] = [];
  const pages: Uint8Array[] = [];
  while (pages.length < MOST_PAGES) {
    const page = yield* step(readManifestPage(wire, progress.rest().part(0, 0.5)));
    checkNotTurned(job, page, pages.at(-1));
    if (pages.some((earlier) => sameBytes(earlier, page.data))) break;
    pages.push(page.data);

    const entries = [...slices(page.data, MANIFEST.entrySize)];
    for (const [index, entry] of entries.entries()) {
      if (ENTRY.marker(entry) === MANIFEST.live && job.endsAt(identityOf(entry))) return found;
      if (isListed(entry)) found.push(entry);
      else if (isFilled(entry, entry[0]!, 0, 2) || !isListed(entries[index + 1])) return found;
      else
        job.miss(
          'An entry in the list of dives',
          formatError(`It has the unknown marker ${hexNumber(ENTRY.marker(entry))}`),
        );
    }
  }
  return found;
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
    const entries = yield* manifest(wire, job, job.progress.part(0, MANIFEST_SHARE));

    const live = entries.filter((entry) => ENTRY.marker(entry) === MANIFEST.live);
    if (live.length < entries.length)
      job.skip(`Dives that were deleted on the device are left out: ${entries.length - live.length}`);
    yield* job.offerAll(
      live.map((entry) => entryFor(wire, base, entry)),
      job.progress.rest(),
    );
  }),

  goodbye: shutDown,
};
