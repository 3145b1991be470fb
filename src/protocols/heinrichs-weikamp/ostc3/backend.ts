import { map } from 'rxjs';
import {
  ifSupported, slices, step, steps, wholeIndex, type Backend, type Entry, type Job, type Progress, type Script
} from '../../../driver/index.js';
import { setClock } from '../common/prompt.js';
import { HEADER_SIZE, slotsNewestFirst } from '../common/slots.js';
import { FINGERPRINT_SIZE } from '../common/summary.js';
import { connect, type Device } from './device.js';
import { flashAccess } from './flash.js';
import {
  COMPACT, FULL, hasOwnProfile, identityOf, isEmptied, profileSize, summaryOf, type IndexFormat
} from './logbook.js';
import { isFourthGeneration } from './models.js';
import { listedStart } from './parser.js';
import * as ostc from './protocol.js';
import { fwupdate } from './update.js';

interface Index {
  format: IndexFormat;
  entries: Uint8Array[];
}

const INDEX_SHARE = 0.05;

function* indexOf({ prompt }: Device, progress: Progress): Script<Index> {
  const compact = yield* step(ostc.readIndex(prompt, COMPACT, progress).pipe(ifSupported()));
  const format = compact ? COMPACT : FULL;
  return {
    format,
    entries: [...slices(compact ?? (yield* step(ostc.readIndex(prompt, FULL, progress))), format.entrySize)],
  };
}

function entryFor(job: Job, device: Device, { format, entries }: Index, slot: number): Entry {
  const entry = entries[slot]!;
  const number = format.number(entry);
  const withoutForeignProfile = (dive: Uint8Array): Uint8Array => {
    const isOwn = hasOwnProfile(dive, device.isFourthGeneration);
    if (!isOwn || isEmptied(dive))
      job.skip(`Dive ${number} comes without its profile, which is overwritten or damaged`);
    return isOwn ? dive : dive.subarray(0, HEADER_SIZE);
  };
  return {
    fingerprint: summaryOf(format, entry).subarray(0, FINGERPRINT_SIZE),
    identity: identityOf(format, entry),
    number,
    size: HEADER_SIZE + profileSize(format, entry),
    start: () => listedStart(format, entry),
    fetch: (progress) => ostc.readDive(device, slot, format, entry, progress).pipe(map(withoutForeignProfile)),
  };
}

function* entriesIn(index: Index, device: Device, job: Job): Iterable<Entry> {
  // The fourth generation's dive numbers can start over, but it keeps its newest dive last.
  const rank = (entry: Uint8Array, slot: number): number =>
    device.isFourthGeneration ? slot : index.format.number(entry);
  for (const slot of slotsNewestFirst(index.entries, rank)) {
    const entry = entryFor(job, device, index, slot);
    if (entry.size! >= HEADER_SIZE) yield entry;
    else job.skip(`Slot ${slot} lists a dive with no valid length, which is left out`);
  }
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 600 },
  // The Telit radio module fails at longer writes.
  policyOn: { ble: { writeSize: 20 } },
  hint: 'Switch on its USB or Bluetooth mode from the menu.',

  download: wholeIndex(function* (wire, job) {
    const device = yield* connect(wire, ostc.enterDownloadMode);
    yield* job.identify(device.info);
    const index = yield* indexOf(device, job.progress.part(0, INDEX_SHARE));
    yield entriesIn(index, device, job);
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      const { prompt } = yield* connect(wire, ostc.enterDownloadMode);
      yield* step(setClock(prompt, now));
    }),

  ...flashAccess,
  fwupdate,
  lacks: ({ number }, capability) => isFourthGeneration(number) && capability in flashAccess,
  goodbye: ostc.goodbye,
};
