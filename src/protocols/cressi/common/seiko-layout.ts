import type { Ring } from '../../../driver/index.js';

export const [ARCHIMEDE, IQ700, EDY] = [1, 5, 8];

export const HEADER_SIZE = 32;
export const FINGERPRINT_SIZE = 16;
export const SLOTS = 60;
export const INDEX_SIZE = 128;
/** In place of the newest slot, on a device that has never been on a dive. */
export const NO_SLOT = 0xff;

/** Where a device made by Seiko keeps its dives. */
export interface Layout {
  size: number;
  dives: Ring;
  /** The index opens with a pointer to the dive of each slot. */
  indexAddress: number;
  /** Where in the index the newest slot is, then the oldest, then a pointer to the end of the newest dive. */
  endsAt: number;
  /** A pointer is little-endian, and counts in `unit` bytes from `origin`. */
  pointer: { size: 1 | 2; unit: number; origin: number };
}
