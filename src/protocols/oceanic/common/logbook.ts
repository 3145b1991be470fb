import { map } from 'rxjs';
import {
  backwards,
  bytes,
  isFilled,
  ringDistance,
  ringSize,
  step,
  toHex,
  type Entry,
  type Job,
  type Memory,
  type Progress,
  type Script,
} from '../../../driver/index.js';
import type { Listing } from './listing.js';
import { contains, filled, profileOf, withoutPadding, type MemoryMap } from './memory-map.js';

const LOGBOOK_SHARE = 0.05;

/** The logbook's entries, newest first, down to the caller's fingerprint. */
function* readEntries(job: Job, { size, read }: Listing, entrySize: number, progress: Progress): Script<Uint8Array[]> {
  const entries: Uint8Array[] = [];
  for (let back = 0; back + entrySize <= size; back += entrySize) {
    const entry = yield* step(read(back, entrySize));
    progress.report(back + entrySize, size);
    // Some models leave erased entries among the others.
    if (isFilled(entry, 0xff)) continue;
    if (isFilled(entry, 0) || job.endsAt({ fingerprint: entry })) break;
    entries.push(entry);
  }
  return entries;
}

/** The logbook outlives the profiles, so the walk back ends where it has gone once round their ring. */
function divesOf(job: Job, memory: Memory, layout: MemoryMap, entries: Uint8Array[]): Entry[] {
  const ring = layout.profiles;
  const located = entries.flatMap((entry) => {
    const place = profileOf(layout, entry);
    if (contains(ring, place.begin) && contains(ring, place.end)) return [{ entry, ...place }];
    job.skip(`Dive ${toHex(entry)} points outside the profile memory, and is left out`);
    return [];
  });
  let newer = located[0]?.end ?? ring.begin;
  const before = backwards(memory, ring, newer);
  const dives: Entry[] = [];
  let walked = 0;
  for (const { entry, begin, end } of located) {
    const [back, size, gap] = [walked, filled(ring, begin, end), ringDistance(ring, end, newer)];
    if ((walked += size + gap) > ringSize(ring)) {
      job.skip(`Old dives whose profiles have been overwritten are left out: ${located.length - dives.length}`);
      break;
    }
    const record = (data: Uint8Array): Uint8Array =>
      bytes(entry, withoutPadding(layout, entry, data.subarray(0, size)));
    dives.push({ fingerprint: entry, size, fetch: (progress) => before(back, size + gap, progress).pipe(map(record)) });
    newer = begin;
  }
  return dives;
}

/** Finds and offers the dives of any Oceanic memory. A record is its logbook entry followed by its profile. */
export function* offerListing(job: Job, memory: Memory, layout: MemoryMap, listing: Listing): Script {
  const entries = yield* readEntries(job, listing, layout.entrySize, job.progress.part(0, LOGBOOK_SHARE));
  yield* job.offerAll(divesOf(job, memory, layout, entries), job.progress.rest());
}
