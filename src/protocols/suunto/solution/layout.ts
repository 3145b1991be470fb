import { COMMON_EVENTS, type ProfileFormat } from '../common/delta-profile.js';
import type { MarkedRing } from '../common/marked-ring.js';

export const MEMORY_SIZE = 0x100;
export const HEAD_AT = 0x18;
export const SERIAL_AT = 0x1d;

export const FORMAT: ProfileFormat = {
  headerSize: 3,
  trailerSize: 2,
  codes: { first: 0x7e, last: 0x82 },
  events: { ...COMMON_EVENTS, 0x81: 'ascent' },
  longChange: 125,
};

/** The device writes from `0xFF` down to `0x20`. In a mirrored memory, that is a ring like those of its successors. */
export const MIRRORED_RING: MarkedRing = { ...FORMAT, begin: 0, end: MEMORY_SIZE - 0x20 };
export const mirrored = (address: number): number => MEMORY_SIZE - 1 - address;
