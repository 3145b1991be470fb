import { bcd, converted, field, fromBcd, u8, type CalendarTime, type Field } from '../../../driver/index.js';

/** Where a record holds its start. The year counts from 2000. */
export type DateFields = Record<Exclude<keyof CalendarTime, 'second'>, Field>;

/** A number whose high bits lie apart from its low ones. */
const joined =
  (high: Field, low: Field, lowBits: number): Field =>
  (data) =>
    (high(data) << lowBits) | low(data);

const halfDays =
  (hour: Field, isAfternoon = field(1, u8, 0x80)): Field =>
  (data) =>
    (hour(data) % 12) + 12 * isAfternoon(data);

const TIME = { hour: halfDays(bcd(1, 0x1f)), minute: bcd(0) };

export const DATE = {
  decimal: {
    ...TIME,
    year: converted(joined(field(3, u8, 0xc0), field(4, u8, 0x0f), 4), fromBcd),
    month: field(4, u8, 0xf0),
    day: bcd(3, 0x3f),
  },
  binary: {
    ...TIME,
    year: joined(field(3, u8, 0xe0), field(4, u8, 0x0f), 4),
    month: field(4, u8, 0xf0),
    day: field(3, u8, 0x1f),
  },
  scattered: {
    ...TIME,
    minute: bcd(0, 0x7f),
    year: joined(field(7, u8, 0xe0), field(5, u8, 0xe0), 3),
    month: field(3, u8, 0x0f),
    day: joined(field(0, u8, 0x80), field(3, u8, 0xf0), 4),
  },
  zenAir: {
    ...TIME,
    year: field(3, u8, 0x1f),
    month: field(7, u8, 0xf0),
    day: joined(field(3, u8, 0x80), field(5, u8, 0xf0), 4),
  },
  wide: { ...TIME, year: field(10), month: field(8), day: field(9) },
  tx1: { year: bcd(13), month: bcd(14), day: bcd(15), hour: halfDays(field(11)), minute: field(10) },
  freediver: {
    year: bcd(6),
    month: bcd(7),
    day: bcd(8),
    hour: halfDays(bcd(13, 0x7f), field(13, u8, 0x80)),
    minute: bcd(12),
  },
} satisfies Record<string, DateFields>;

/** Some models keep only the year's last digit. Such a dive is put in the ten years up to its download. */
export function fullYear(stored: number, downloadYear: number | undefined): number {
  if (stored >= 10 || !downloadYear || downloadYear < 2010) return 2000 + stored;
  return downloadYear - ((downloadYear - stored) % 10);
}
