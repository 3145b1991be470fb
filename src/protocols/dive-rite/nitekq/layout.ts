import { converted, field, readFields, wallTime, type Ring, type StartTime } from '../../../driver/index.js';

export const VERSION = { size: 32, serialAt: 0x0a } as const;

export const BLOCK_SIZE = 256;
const MEMORY_SIZE = 128 * BLOCK_SIZE;
/** A dump is a block of unknown meaning, and then the memory. */
export const DUMP_SIZE = BLOCK_SIZE + MEMORY_SIZE;

/** Two lists, newest first: each dive's start time, and the address of its profile. */
export const LOGBOOK = { capacity: 10, startsAt: 0x320, addressesAt: 0x384, headAt: 0x3e6 } as const;
export const START_SIZE = 6;
export const RING: Ring = { begin: 0x3e8, end: MEMORY_SIZE };

const START = {
  year: converted(field(0), (year) => 2000 + year),
  month: field(1),
  day: field(2),
  hour: field(3),
  minute: field(4),
  second: field(5),
};

export const startOf = (dive: Uint8Array): StartTime | undefined => wallTime(readFields(START, dive));
