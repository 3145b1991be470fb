import { map, of, type Observable } from 'rxjs';
import {
  backwards, field, formatError, hexNumber, ringAddress, ringSize, slices, step, u16le, type Memory, type Script
} from '../../../driver/index.js';
import { contains, filled, PAGE_SIZE, POINTER_PAGE, type MemoryMap } from './memory-map.js';

const LOGBOOK = { oldest: field(4, u16le), newest: field(6, u16le) };

export interface PagedMemory extends Memory {
  /** Where its packets are cut from larger pages, of which it keeps the last. */
  pageSize?: number;
}

/** The used part of a logbook. Entries count from the newest, whichever way it runs in memory. */
export interface Listing {
  count: number;
  /** The entry of this age, and the older ones that come in the same answer. */
  pageAt(age: number): Observable<Uint8Array[]>;
}

const backToFront = (list: Uint8Array, entrySize: number): Uint8Array[] => [...slices(list, entrySize)].reverse();

/** A ring whose newest entry ends at `head`. Without a valid pointer to the oldest, all of it is read. */
export function newestLast(memory: PagedMemory, layout: MemoryMap, oldest: number, head: number): Listing {
  const { logbook, entrySize } = layout;
  if (!contains(logbook, head))
    throw formatError(`The logbook is said to end at ${hexNumber(head)}, outside its memory`);
  const count = Math.floor(filled(logbook, contains(logbook, oldest) ? oldest : head, head) / entrySize);
  const before = backwards(memory, logbook, head);
  const [answerSize, alignment] = [memory.pageSize ?? memory.packetSize, memory.pageSize ?? PAGE_SIZE];
  return {
    count,
    pageAt(age) {
      const end = ringAddress(logbook, head - age * entrySize - 1) + 1;
      const begin = Math.max(logbook.begin, Math.ceil(end / alignment) * alignment - answerSize);
      const size = Math.min(Math.floor((end - begin) / entrySize) || 1, count - age) * entrySize;
      return before(age * entrySize, size).pipe(map((page) => backToFront(page, entrySize)));
    },
  };
}

/** A list that opens with its newest entry. Without a valid pointer to its `end`, all of it is read. */
export function newestAtStart({ packetSize, read }: Memory, { logbook, entrySize }: MemoryMap, end: number): Listing {
  const size = contains(logbook, end) ? filled(logbook, logbook.begin, end) : ringSize(logbook);
  const count = Math.floor(size / entrySize);
  const entriesIn = (page: Uint8Array, age: number): Uint8Array[] => [...slices(page, entrySize)].slice(0, count - age);
  return {
    count,
    pageAt: (age) => read(logbook.begin + age * entrySize, packetSize).pipe(map((page) => entriesIn(page, age))),
  };
}

/** A list that has been read already, and ends with its newest entry. */
export function inHand(list: Uint8Array, { entrySize }: MemoryMap): Listing {
  const entries = backToFront(list, entrySize);
  return { count: entries.length, pageAt: (age) => of(entries.slice(age)) };
}

/** The logbook of a memory that has its ends in the pointer page. */
export function* readListing(memory: PagedMemory, layout: MemoryMap): Script<Listing> {
  const pointers = yield* step(memory.read(POINTER_PAGE, PAGE_SIZE));
  const head = LOGBOOK.newest(pointers) + (layout.pointsPastNewest ? 0 : layout.entrySize);
  return newestLast(memory, layout, LOGBOOK.oldest(pointers), head);
}
