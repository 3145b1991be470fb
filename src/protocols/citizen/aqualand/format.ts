import {
  bcd, converted, field, minutes, readFields, u8, wallTime, type Field, type StartTime
} from '../../../driver/index.js';

export const HEADER_SIZE = 32;
/** In seconds. */
export const INTERVAL = { depth: 5, temperature: 300 } as const;
export const END_MARKER = { depths: 0xef, temperatures: 0xff } as const;

const START = {
  year: ((data) => bcd(5)(data) * 100 + bcd(6)(data)) satisfies Field,
  month: bcd(7),
  day: bcd(8),
  hour: bcd(10),
  minute: bcd(11),
  second: bcd(12),
};

export const HEADER = {
  isImperial: converted(field(4), (units) => units === 0xa6),
  maxDepth: ((data) => bcd(0x12)(data) * 10 + (u8(data, 0x13) >> 4)) satisfies Field,
  duration: minutes((data) => (u8(data, 0x16) & 0x0f) * 100 + bcd(0x17)(data)),
};

export const startOf = (data: Uint8Array): StartTime | undefined => wallTime(readFields(START, data));

export const fingerprintOf = (data: Uint8Array): Uint8Array => data.subarray(5, 13);

/** About how many bytes the dive with this header has. A value takes one and a half. */
export const expectedSize = (header: Uint8Array): number =>
  HEADER_SIZE + 1.5 * HEADER.duration(header) * (1 / INTERVAL.depth + 1 / INTERVAL.temperature);
