import { InvalidArgumentError } from 'commander';

/** The spellings of each unit, as a pattern, with its size. */
export type UnitSizes = [spellings: string, size: number][];

const NUMBER_AND_UNIT = /^([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*(\D.*)?$/s;

/** The comma may group thousands or begin the decimals. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** Without the dust of floating point, so that 30 ft is exactly three times 10 ft. */
export const scaled = (value: number, size: number): number =>
  size === 1 ? value : Number((value * size).toPrecision(12));

/** A number as people type it, and the size of its unit if it has one. `expected` says what it must be. */
export function quantityIn(text: string, units: UnitSizes, expected: string): { value: number; size?: number } {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text.trim().replace('\u2212', '-')) ?? [];
  const size = units.find(([spellings]) =>
    new RegExp(`^(?:${spellings})\\.?$`, 'i').test(unit?.replace(/\s/g, '') ?? ''),
  )?.[1];
  if (digits === undefined || (unit !== undefined && size === undefined))
    throw new InvalidArgumentError(`It must be ${expected}.`);
  if (AMBIGUOUS.test(digits))
    throw new InvalidArgumentError(
      `Its comma has two meanings: write ${digits.replace(',', '')} or ${digits.replace(',', '.')}.`,
    );
  return { value: Number(digits.replace(',', '.')), size };
}

/** In seconds. */
export const TIME_UNITS: UnitSizes = [
  ['ms|msec', 0.001],
  ['s|secs?|seconds?', 1],
  ["m|mins?|minutes?|['’′]", 60],
  ['h|hrs?|hours?', 3600],
];
