import { field, ringDistance, u16le, u24le, type Ring } from '../../../driver/index.js';

export const HEADER = { begin: field(2, u24le), end: field(5, u24le), version: field(8), number: field(52, u16le) };
export const SUMMARY_AT = 9;

const PROFILES: Ring = { begin: 0, end: 0x200000 };
/** The pointers span this many bytes that are not sent. */
const UNSENT = 6;

/** How many bytes follow the header, or nothing if its pointers are impossible. */
export function profileSize(header: Uint8Array): number | undefined {
  const [begin, end] = [HEADER.begin(header), HEADER.end(header)];
  const size = ringDistance(PROFILES, begin, end) - UNSENT;
  return Math.max(begin, end) < PROFILES.end && size >= 0 ? size : undefined;
}
