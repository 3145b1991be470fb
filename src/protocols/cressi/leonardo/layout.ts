import { field, readFields, ringDistance, u16le, type Ring } from '../../../driver/index.js';

export const MEMORY_SIZE = 32_000;
export const ADDRESS = { model: 0, serial: 1, newestHeader: 0x64, head: 0x66 } as const;
export const HEADERS: Ring = { begin: 0x0100, end: 0x1438 };
export const PROFILES: Ring = { begin: HEADERS.end, end: MEMORY_SIZE };
export const HEADER_SIZE = 82;

/** A profile lies between two marks, each of which holds the address of the other. */
export const MARK_SIZE = 2;
const MARKS = { opening: field(2, u16le), closing: field(4, u16le) };

export interface ProfilePlace {
  opening: number;
  closing: number;
  size: number;
}

/** Where a header says that its profile is, unless no profile can be there. */
export function placeOf(header: Uint8Array): ProfilePlace | undefined {
  const { opening, closing } = readFields(MARKS, header);
  const size = ringDistance(PROFILES, opening, closing) - MARK_SIZE;
  const areInRing = [opening, closing].every((mark) => mark >= PROFILES.begin && mark + MARK_SIZE <= PROFILES.end);
  return areInRing && size >= 0 ? { opening, closing, size } : undefined;
}
