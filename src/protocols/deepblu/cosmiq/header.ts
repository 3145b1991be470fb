import { bytes, field, readFields, thousandths, u16le, wallTime, type StartTime } from '../../../driver/index.js';

export const HEADER_SIZE = 36;

const START = { year: field(6, u16le), day: field(8), month: field(9), minute: field(10), hour: field(11) };

/** Pressures are absolute, in bar. */
export const SUMMARY = {
  activity: field(2),
  oxygen: field(3),
  surfacePressure: thousandths(field(4, u16le, 0x1fff)),
  /** In seconds for a freedive, else in minutes. */
  duration: field(12, u16le),
  maxPressure: thousandths(field(22, u16le)),
  interval: field(26),
};

export const startOf = (header: Uint8Array): StartTime | undefined => wallTime(readFields(START, header));

export const fingerprintOf = (header: Uint8Array): Uint8Array => header.subarray(6, 12);

/** From the activity to the duration, and the greatest pressure. Bytes of unknown meaning might change. */
export const identityOf = (header: Uint8Array): Uint8Array => bytes(header.subarray(2, 14), header.subarray(22, 24));
