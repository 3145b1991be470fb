import { field, lastOf, sameBytes, u32le } from '../../../driver/index.js';
import { HEADER_SIZE, profileSizeOf } from '../common/aladin-record.js';

/** A byte, and the Aladin's clock. */
export const PREAMBLE_SIZE = 5;
export const clockOf = field(1, u32le);

export interface Contents {
  /** Oldest first. */
  records: Uint8Array[];
  /** How many bytes are left of a dive that runs past the end. */
  cutSize: number;
}

/** The dives come oldest first, and then once more from the newest back. So a repeated header ends them. */
export function contentsOf(log: Uint8Array): Contents {
  const records: Uint8Array[] = [];
  for (let rest = log.subarray(PREAMBLE_SIZE); rest.length >= HEADER_SIZE;) {
    const newest = lastOf(records);
    if (newest && sameBytes(newest.subarray(0, HEADER_SIZE), rest.subarray(0, HEADER_SIZE))) break;
    const size = HEADER_SIZE + profileSizeOf(rest);
    if (size > rest.length) return { records, cutSize: rest.length };
    records.push(rest.slice(0, size));
    rest = rest.subarray(size);
  }
  return { records, cutSize: 0 };
}
