import {
  downloading,
  field,
  isFilled,
  leadingDigits,
  protocolError,
  readFields,
  step,
  u24be,
  type Backend,
  type DeviceInfo,
  type Entry,
  type Job,
  type Progress,
  type Script,
} from '../../../driver/index.js';
import { diveNumber } from './header.js';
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
  fetch: (progress) => readDive(line, listing, progress),
});

/** The dives, newest first, down to the end of the list or to those that the caller has. */
function* listDives(line: Line, job: Job, progress: Progress): Script<Entry[]> {
  const found = new Map<number, Entry>();
  for (let after = NO_HANDLE; ;) {
    const page = (yield* job.attempt('A page of the list of dives', readList(line, after))) ?? [];
    const before = found.size;
    for (const listing of page) {
      const entry = entryFor(line, listing);
      if (isFilled(listing.header, 0) || job.endsAt(entry)) return [...found.values()];
      found.set((after = listing.handle), entry);
    }
    progress.rest().report(1, 2);
    if (page.length < DIVES_PER_PAGE) return [...found.values()];
    if (found.size === before) {
      job.miss('The rest of the list of dives', protocolError('The device sent the same page again'));
      return [...found.values()];
    }
  }
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 300, writeSize: 244 },
  hint: 'Switch on Bluetooth in its menu.',

  download: downloading(function* (wire, job) {
    const line: Line = { wire, requests: 0 };
    yield* step(openLine(wire));
    yield* job.identify(yield* identify(line));
    const entries = yield* listDives(line, job, job.progress.part(0, LIST_SHARE));
    yield* job.offerAll(entries, job.progress.rest());
  }),
};
