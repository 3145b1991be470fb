// What the Eon and the Vyper keep beside their profile: the start, and the tank's pressures.
import {
  converted, entryInHand, field, u8, wallTime, type CalendarTime, type Entry, type Field, type Tank
} from '../../../driver/index.js';
import type { ProfileFormat } from './delta-profile.js';

export interface DatedFormat extends ProfileFormat {
  startAt: number;
}

const START_SIZE = 5;

/** The start's bytes, padded where a damaged dive is too short to hold them. */
const fingerprintOf = (dive: Uint8Array, { startAt }: DatedFormat): Uint8Array =>
  Uint8Array.from({ length: START_SIZE }, (_, index) => dive[startAt + index] ?? 0);

export const datedEntry = (dive: Uint8Array, format: DatedFormat, start: Field<CalendarTime>): Entry => ({
  ...entryInHand(dive, fingerprintOf(dive, format)),
  start: () => wallTime(start(dive)),
});

/** A year has two digits, which stand for the hundred years from `firstYear`. */
export function startField(
  { startAt }: DatedFormat,
  firstYear: number,
  decode = (value: number) => value,
): Field<CalendarTime> {
  return (data) => {
    const part = (index: number): number => decode(u8(data, startAt + index));
    const year = part(0) + (part(0) < firstYear % 100 ? 2000 : 1900);
    return { year, month: part(1), day: part(2), hour: part(3), minute: part(4) };
  };
}

/** In steps of 2 bar, with 0 for none. */
export const pressureField = (offset: number): Field<number | undefined> =>
  converted(field(offset), (steps) => 2 * steps || undefined);

export const tanksOf = (beginPressure?: number, endPressure?: number, gas?: number): Tank[] =>
  beginPressure || endPressure ? [{ gas, beginPressure, endPressure }] : [];
