import {
  field, isFilled, lastOf, leadingDigits, newestFirst, protocolError, readFields, step, u24be, type Backend,
  type DeviceInfo, type Entry, type Job, type Progress, type Script, type Walk
} from '../../../driver/index.js';
import { diveNumber, startOf } from './header.js';
import { connect, DIVES_PER_PAGE, NO_HANDLE, openLine, readDive, readList, readVersion, SIZE } from './protocol.js';
import type { Line, Listing } from './protocol.js';

const VERSION = {
  model: field(0),
  firmware: field(3, u24be),
  /** The digits after a prefix of five characters. */
  serial: (version: Uint8Array): number => leadingDigits(version.subarray(15, SIZE.version)),
};

const LIST_SHARE = 0.05;

function* identify(line: Line): Script<DeviceInfo> {
  const connected = yield* step(connect(line));
  const version = yield* step(readVersion(line));
  if (connected.length > SIZE.connected || version.length > SIZE.version) {
    line.wire.warn('unknown-device', 'The device describes itself at greater length than any known firmware');
  }
  return readFields(VERSION, version);
}

const entryFor = (line: Line, listing: Listing): Entry => ({
  fingerprint: listing.fingerprint,
  identity: listing.header,
  number: diveNumber(listing.header),
  size: listing.size,
  start: () => startOf(listing.header),
  fetch: (progress) => readDive(line, listing, progress),
});

const isPadding = ({ fingerprint, header }: Listing): boolean => isFilled(fingerprint, 0) && isFilled(header, 0);

function* entriesIn(line: Line, job: Job, listings: Listing[]): Generator<Entry> {
  for (const listing of listings) {
    if (!isFilled(listing.header, 0)) yield entryFor(line, listing);
    else if (!isPadding(listing)) job.skip(`The dive with the handle ${listing.handle} has no header, and is left out`);
  }
}

function* pages(line: Line, job: Job, progress: Progress): Walk {
  const seen = new Set<number>();
  for (let after = NO_HANDLE; ;) {
    const page = (yield* job.attempt('A page of the list of dives', readList(line, after))) ?? [];
    const fresh = page.filter(({ handle }) => !seen.has(handle));
    for (const { handle } of page) seen.add((after = handle));
    progress.rest().report(1, 2);
    yield entriesIn(line, job, fresh);
    if (page.length < DIVES_PER_PAGE || isPadding(lastOf(page)!)) return;
    if (fresh.length === 0)
      return job.miss('The rest of the list of dives', protocolError('The device sent the same page again'));
  }
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 300, writeSize: 244 },
  hint: 'Switch on Bluetooth in its menu.',

  download: newestFirst(
    function* (wire, job) {
      const line: Line = { wire, requests: 0 };
      yield* step(openLine(wire));
      yield* job.identify(yield* identify(line));
      yield* pages(line, job, job.progress.part(0, LIST_SHARE));
    },
    { listsFirst: true },
  ),
};
