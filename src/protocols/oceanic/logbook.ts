import { map, of } from 'rxjs';
import { bytes, hexNumber, isFilled, toHex } from '../../streams/bytes.js';
import { formatError } from '../../streams/errors.js';
import { field, u16le } from '../../streams/fields.js';
import { paged, type Memory, type MemoryReader } from '../../streams/memory.js';
import type { Progress } from '../../streams/progress.js';
import { backwards, ringDistance, ringSize, type Ring } from '../../streams/ring.js';
import { step, type Script } from '../../streams/steps.js';
import type { Entry, Job } from '../job.js';
import { PAGE_SIZE, POINTER_PAGE, profileOf, withoutPadding, type MemoryMap } from './memory-map.js';

const LOGBOOK = { oldest: field(4, u16le), newest: field(6, u16le) };
const LOGBOOK_SHARE = 0.05;

const contains = (ring: Ring, address: number): boolean => address >= ring.begin && address <= ring.end;

/** Equal pointers are taken for a full ring, since an empty one shows in its blank entries. */
const filled = (ring: Ring, from: number, to: number): number => ringDistance(ring, from, to) || ringSize(ring);

/** The used part of a logbook. Offsets count from its newest entry, whichever way it runs in memory. */
export interface Listing {
  size: number;
  read: MemoryReader;
}

/** A ring whose newest entry ends at `head`. Without a valid pointer to the oldest, all of it is read. */
export function newestLast(memory: Memory, logbook: Ring, oldest: number, head: number): Listing {
  if (!contains(logbook, head))
    throw formatError(`The logbook is said to end at ${hexNumber(head)}, outside its memory`);
  return {
    size: filled(logbook, contains(logbook, oldest) ? oldest : head, head),
    read: backwards(memory, logbook, head),
  };
}

/** A list that opens with its newest entry. Without a valid pointer to its `end`, all of it is read. */
export function newestFirst({ packetSize, read }: Memory, logbook: Ring, end: number): Listing {
  return {
    size: contains(logbook, end) ? filled(logbook, logbook.begin, end) : ringSize(logbook),
    read: paged(packetSize, (offset) => read(logbook.begin + offset, packetSize)),
  };
}

/** A list that has been read already, and ends with its newest entry. */
export const inHand = (list: Uint8Array): Listing => ({
  size: list.length,
  read: (back, size) => of(list.subarray(list.length - back - size, list.length - back)),
});

/** The logbook of a memory that has its ends in the pointer page. */
export function* readListing(memory: Memory, layout: MemoryMap): Script<Listing> {
  const pointers = yield* step(memory.read(POINTER_PAGE, PAGE_SIZE));
  const head = LOGBOOK.newest(pointers) + (layout.pointsPastNewest ? 0 : layout.entrySize);
  return newestLast(memory, layout.logbook, LOGBOOK.oldest(pointers), head);
}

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
