import {
  bcd, bytes, field, isFilled, readFields, slices, u16be, u32be, type DeviceInfo, type Ring
} from '../../../driver/index.js';
import { LEGACY } from '../common/blocks.js';
import { PETREL } from './models.js';

export const DIVES: Ring = { begin: 0, end: 0x1f600 };
export const FINAL_AT = 0x20000;

const FINAL = { model: field(13), firmware: bcd(10), serial: field(2, u32be) };
const BLOCK = { marker: field(0, u16be), number: field(2, u16be) };

export const deviceIn = (memory: Uint8Array): DeviceInfo => readFields(FINAL, memory, FINAL_AT);

/** A block that holds no samples. */
interface Mark {
  kind: 'opening' | 'closing' | 'erased';
  at: number;
  number: number;
}

const KINDS: Record<number, Mark['kind']> = { [LEGACY.opening]: 'opening', [LEGACY.closing]: 'closing' };

const marksIn = (ring: Uint8Array): Mark[] =>
  [...slices(ring, LEGACY.blockSize)].flatMap((block, place) => {
    // An erased block would otherwise pass for an opening one.
    const kind = isFilled(block, 0xff) ? 'erased' : KINDS[BLOCK.marker(block)];
    return kind ? [{ kind, at: place * LEGACY.blockSize, number: BLOCK.number(block) }] : [];
  });

export interface StoredDive {
  number: number;
  /** With the memory's final block appended. */
  data: Uint8Array;
}

function newestFirst(dives: StoredDive[]): StoredDive[] {
  const numbers = dives.map(({ number }) => number);
  const oldest = numbers.lastIndexOf(Math.max(...numbers)) + 1;
  return [...dives.slice(oldest), ...dives.slice(0, oldest)].reverse();
}

/** The whole dives, newest first, and the numbers of those that have lost their start or their end. */
export function divesIn(memory: Uint8Array): { dives: StoredDive[]; broken: number[] } {
  const ring = memory.subarray(DIVES.begin, DIVES.end);
  // A Petrel puts its dives in order before it sends them, so none of them wraps.
  const isSorted = deviceIn(memory).model === PETREL;
  const marks = marksIn(ring);
  const unpaired = new Set(marks.filter(({ kind }) => kind !== 'erased'));
  const dives = marks.flatMap((first, place) => {
    const last = marks[isSorted ? place + 1 : (place + 1) % marks.length];
    if (first.kind !== 'opening' || last?.kind !== 'closing' || first.number !== last.number) return [];
    unpaired.delete(first);
    unpaired.delete(last);
    const end = last.at + LEGACY.blockSize;
    const parts = first.at < end ? [ring.subarray(first.at, end)] : [ring.subarray(first.at), ring.subarray(0, end)];
    return [{ number: first.number, data: bytes(...parts, memory.subarray(FINAL_AT)) }];
  });
  return { dives: isSorted ? dives : newestFirst(dives), broken: Array.from(unpaired, ({ number }) => number) };
}
