import { field, lastOf, startsWith, u32le } from '../../../driver/index.js';

/** The log is its dives back to back, each opening with this marker, its length and its start. */
export const MARKER = [0xa5, 0xa5, 0x5a, 0x5a] as const;
export const PREAMBLE_SIZE = 12;

export const lengthOf = field(4, u32le);
/** In half seconds since 2000. */
export const stampOf = field(8, u32le);
export const fingerprintOf = (dive: Uint8Array): Uint8Array => dive.subarray(8, PREAMBLE_SIZE);
export const preambleOf = (dive: Uint8Array): Uint8Array => dive.subarray(0, PREAMBLE_SIZE);

export const isMarkedAt = (data: Uint8Array, offset: number): boolean => startsWith(data.subarray(offset), MARKER);
export const isDive = (data: Uint8Array): boolean => data.length >= PREAMBLE_SIZE && isMarkedAt(data, 0);

/** Where the first marker from `offset` on is, or else the end. */
export function nextMarker(data: Uint8Array, offset: number): number {
  let at = data.indexOf(MARKER[0], offset);
  while (at >= 0 && !isMarkedAt(data, at)) at = data.indexOf(MARKER[0], at + 1);
  return at < 0 ? data.length : at;
}

function firstPartSize(log: Uint8Array): number {
  if (!isDive(log)) return nextMarker(log, 1);
  const length = Math.max(lengthOf(log), PREAMBLE_SIZE);
  // Samples can spell a marker by chance, so a length that leads to the next dive counts for more.
  if (length === log.length || isMarkedAt(log, length)) return length;
  return Math.min(length, nextMarker(log, PREAMBLE_SIZE));
}

/** Divides a log into its dives, and whatever lies between them. A dive that runs into the next one is cut there. */
export function partsOf(log: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let offset = 0; offset < log.length; offset += lastOf(parts)!.length) {
    parts.push(log.slice(offset, offset + firstPartSize(log.subarray(offset))));
  }
  return parts;
}
