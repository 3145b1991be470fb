import { InvalidArgumentError, Option } from 'commander';
import { quantityIn, scaled, TIME_UNITS } from './quantities.js';

function asDctoolReads(text: string): number | undefined {
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  return /^(0x[0-9a-f]{1,12}|\d{1,15})$/i.test(text) ? Number(text) : undefined;
}

/** As dctool reads numbers: decimal, hexadecimal after `0x`, octal after `0`. */
export function wholeNumber(text: string): number {
  const number = asDctoolReads(text.trim());
  if (number !== undefined) return number;
  throw new InvalidArgumentError('It must be a whole number, in digits alone.');
}

/** A length of time, in units of `size` seconds unless it names its own. */
const timeIn =
  (size: number, expected: string) =>
  (text: string): number => {
    const whole = asDctoolReads(text.trim());
    if (whole !== undefined) return whole;
    const { value, size: given = size } = quantityIn(text, TIME_UNITS, expected);
    const milliseconds = scaled(value, given * 1000);
    if (milliseconds >= 0 && Number.isInteger(milliseconds)) return milliseconds / (size * 1000);
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };

export const milliseconds = timeIn(0.001, 'whole milliseconds, or a time such as 500ms or 3s');
export const seconds = timeIn(1, 'seconds, or a time such as 10s or 2min');

const END_OF_9999 = 253_402_300_799;

export function secondsSince1970(text: string): number {
  const time = wholeNumber(text);
  if (time <= END_OF_9999) return time;
  throw new InvalidArgumentError('It is past the year 9999: give seconds since 1970, not milliseconds.');
}

/** Bytes, which may be set apart as in `60 3F`, `60:3f` or `0x60, 0x3F`. Gives the digits alone. */
export function hexadecimal(text: string): string {
  const groups =
    text.trim() === ''
      ? []
      : text
          .trim()
          .split(/\s*[:,-]\s*|\s+/)
          .map((group) => group.replace(/^0x/i, ''));
  if (groups.every((group) => /^([0-9a-f]{2})+$/i.test(group))) return groups.join('');
  throw new InvalidArgumentError('It must be two hexadecimal digits for each byte, as 603F360C or 60:3F:36:0C.');
}

/** Places in a list, as ranges. */
export function places(text: string): [first: number, last: number][] {
  const ranges = text
    .trim()
    .replace(/\s*[-–]\s*/g, '-')
    .split(/\s*[,;]\s*|\s+/);
  if (!ranges.every((range) => /^\d+(-\d+)?$/.test(range))) throw new InvalidArgumentError('Write it as in 1,4-6.');
  return ranges.map((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return [Math.min(first, last), Math.max(first, last)];
  });
}

/** An option with one of a few values, in any letter case. */
export function choice(flags: string, description: string, values: readonly string[]): Option {
  return new Option(flags, description).choices(values).argParser((text) => {
    const value = text.trim().toLowerCase();
    if (values.includes(value)) return value;
    throw new InvalidArgumentError(`It must be one of ${values.join(', ')}.`);
  });
}

export const unitsOption = (description: string): Option =>
  choice('-u, --units <units>', description, ['metric', 'imperial']);
