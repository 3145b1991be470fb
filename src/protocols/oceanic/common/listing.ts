import { of } from 'rxjs';
import {
  backwards,
  field,
  formatError,
  hexNumber,
  paged,
  ringSize,
  step,
  u16le,
  type Memory,
  type MemoryReader,
  type Ring,
  type Script,
} from '../../../driver/index.js';
import { contains, filled, PAGE_SIZE, POINTER_PAGE, type MemoryMap } from './memory-map.js';

const LOGBOOK = { oldest: field(4, u16le), newest: field(6, u16le) };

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
