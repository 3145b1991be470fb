import { converted, field, readFields, u16le, wallTime, type StartTime } from '../../../driver/index.js';

export const MEMORY_SIZE = 0x10000;

/** The start of the memory, which tells of the dives that follow it. */
export const INDEX = { size: 0x60, count: field(2, u16le), end: field(4, u16le) };

export const HEADER_SIZE = 32;
export const SAMPLE_SIZE = 4;

export const diveSize = (header: Uint8Array): number => HEADER_SIZE + u16le(header, 0) * SAMPLE_SIZE;

/** Each dive starts at a multiple of 32. */
export const paddedSize = (size: number): number => Math.ceil(size / HEADER_SIZE) * HEADER_SIZE;

const START = {
  day: field(2),
  month: field(3),
  year: converted(field(4), (year) => 2000 + year),
  second: field(5),
  minute: field(6),
  hour: field(7),
};

export const startOf = (header: Uint8Array): StartTime | undefined => wallTime(readFields(START, header));
