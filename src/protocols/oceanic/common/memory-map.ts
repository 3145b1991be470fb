import { ringDistance, ringSize, u16le, u32le, type Ring } from '../../../driver/index.js';
import type { SerialStyle } from './serials.js';

export const PAGE_SIZE = 16;
export const ID_PAGE = 0x0000;
/** Where the id page has the model number. */
export const MODEL_AT = 8;
export const POINTER_PAGE = 0x0040;

/** How a logbook entry holds the first and the last page of its profile, or with `bounds` its begin and end. */
export type PointerStyle = 'packed' | 'words' | 'late-words' | 'late-addresses' | 'bounds';

/** A logbook of small entries, and a ring of the profiles that they point to. */
export interface MemoryMap {
  size: number;
  logbook: Ring;
  entrySize: number;
  profiles: Ring;
  pointers: PointerStyle;
  /** Whether the logbook's second pointer is just past its newest entry, not at it. */
  pointsPastNewest?: boolean;
  /** The default is decimal. */
  serial?: SerialStyle;
  /** Where a second flash chip begins. Its pages are counted from there, and are of 256 bytes. */
  highMemory?: number;
}

export const HIGH_PAGE_SIZE = 256;

/** A pointer may also be at the ring's very end. */
export const contains = (ring: Ring, address: number): boolean => address >= ring.begin && address <= ring.end;

/** Equal pointers are taken for a full ring, since an empty one shows in its blank entries. */
export const filled = (ring: Ring, from: number, to: number): number => ringDistance(ring, from, to) || ringSize(ring);

const POINTERS: Record<Exclude<PointerStyle, 'bounds'>, (entry: Uint8Array) => [first: number, last: number]> = {
  packed: (entry) => [u16le(entry, 5), u16le(entry, 6) >> 4],
  words: (entry) => [u16le(entry, 4), u16le(entry, 6)],
  'late-words': (entry) => [u16le(entry, 16), u16le(entry, 18)],
  'late-addresses': (entry) => [u16le(entry, 16), u16le(entry, 18)],
};

/** Where an entry's profile lies. `end` is before `begin` if it wraps. */
export function profileOf({ size, pointers, highMemory = 0 }: MemoryMap, entry: Uint8Array): Ring {
  if (pointers === 'bounds') return { begin: u32le(entry, 8), end: u32le(entry, 12) };
  const pageSize = highMemory ? HIGH_PAGE_SIZE : PAGE_SIZE;
  // A page number has as many bits as the memory needs, at least 12. The bits above it hold the date.
  const pages = Math.max(0x1000, 2 ** Math.ceil(Math.log2((size - highMemory) / pageSize)));
  const addressOf = (pointer: number): number =>
    pointers === 'late-addresses' ? pointer : highMemory + (pointer % pages) * pageSize;
  const [first, last] = POINTERS[pointers](entry);
  return { begin: addressOf(first), end: addressOf(last) + pageSize };
}

/** A profile in high memory fills whole large pages. Its entry counts the small pages that matter, less the footer. */
export function withoutPadding({ highMemory }: MemoryMap, entry: Uint8Array, profile: Uint8Array): Uint8Array {
  if (!highMemory) return profile;
  const count = u16le(entry, 12);
  return profile.subarray(0, ((((count & 0xe000) >> 1) | (count & 0x0fff)) + 1) * PAGE_SIZE);
}
