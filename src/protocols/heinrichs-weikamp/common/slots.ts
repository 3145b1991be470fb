import { isFilled } from '../../../driver/index.js';

/** The Frog and hwOS keep each dive's header in a slot. The slots are a ring, and an unused one is erased. */
export const SLOTS = 256;
export const HEADER_SIZE = 256;

/** The used slots, going back from the one whose entry ranks highest. */
export function slotsNewestFirst(
  entries: readonly Uint8Array[],
  rank: (entry: Uint8Array, slot: number) => number,
): number[] {
  const used = [...entries.keys()].filter((slot) => !isFilled(entries[slot]!, 0xff));
  const rankOf = (slot: number): number => rank(entries[slot]!, slot);
  const newest = used.reduce((best, slot) => (rankOf(slot) > rankOf(best) ? slot : best), used[0] ?? 0);
  const age = (slot: number): number => (newest - slot + SLOTS) % SLOTS;
  return used.sort((a, b) => age(a) - age(b));
}
