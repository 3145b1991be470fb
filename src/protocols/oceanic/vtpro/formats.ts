import {
  bcd, converted, field, flag, fromBcd, minutes, u16le, u8, type CalendarTime, type Field
} from '../../../driver/index.js';

/** Depths are in feet, and temperatures in °F. */
export interface Format {
  /** The hour is that of a 12-hour clock. */
  date: Record<Exclude<keyof CalendarTime, 'second'>, Field> & { isAfternoon: Field<boolean> };
  /** In seconds. There is none where a sample is taken at each change of depth. */
  interval: Field<number | undefined>;
  sample: Record<'depth' | 'temperature', Field>;
  deco?: Record<'stopDepth' | 'time', Field>;
  footer: Record<'maxDepth' | 'oxygen', Field>;
}

export const VT_PRO_FORMAT: Format = {
  date: {
    // The logbook entry has only its last digit, and the header all of it.
    year: (data) => 2000 + fromBcd(((u8(data, 35) >> 6) << 4) | (u8(data, 34) >> 4)),
    month: field(4, u8, 0xf0),
    day: bcd(3, 0x7f),
    hour: bcd(1, 0x7f),
    minute: bcd(0),
    isAfternoon: flag(1, 0x80),
  },
  interval: converted(field(0x27, u8, 0x70), (rate) => [2, 15, 30, 60][rate]),
  sample: { depth: field(3), temperature: field(6) },
  deco: { stopDepth: converted(field(5, u8, 0xf0), (tens) => 10 * tens), time: minutes(field(4, u16le, 0x0fff)) },
  footer: { maxDepth: field(0, u16le, 0x01ff), oxygen: field(3) },
};

export const AERIS_500_FORMAT: Format = {
  date: {
    year: converted(field(2, u8, 0x0f), (year) => 1999 + year),
    month: field(3, u8, 0xf0),
    day: (data) => (u8(data, 2) >> 4) + (u8(data, 3) & 0x02 ? 16 : 0),
    hour: (data) => (u8(data, 1) & 0x0f) + (u8(data, 3) & 0x01 ? 10 : 0),
    minute: bcd(0),
    isAfternoon: flag(3, 0x08),
  },
  interval: converted(field(0x27, u8, 0xf0), (rate) => [2, 5, 10, 15, 20, 25, 30][rate - 3]),
  sample: { depth: field(2, u16le, 0x0ff0), temperature: field(6, u16le, 0x0ff0) },
  footer: { maxDepth: field(1), oxygen: field(2, u16le, 0x0ff0) },
};
