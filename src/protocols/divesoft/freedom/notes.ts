import { field, u16le, u8 } from '../../../driver/index.js';

/** What follows the header is a row of notes: readings, events and settings, all of this size. */
export const NOTE_SIZE = 16;

/** The first four bytes of every note. */
export const NOTE = {
  kind: field(0, u8, 0x0f),
  time: (data: Uint8Array, at: number): number => (u16le(data, at) >> 4) | ((u8(data, at + 2) & 0x1f) << 12),
  /** Which point, setting or measurement it is. */
  subject: field(2, u16le, 0x7fe0),
};

/** The others up to `info` are events, sorted by what caused them. */
export const KIND = { point: 0, setting: 6, measurement: 7, tissues: 8, info: 9 } as const;

/** Where a note's own values begin. */
export const BODY_AT = 4;
export const SENSOR_COUNT = 4;
