import { DiveStreamError } from '../streams/errors.js';

/** The longest wait that a timer can hold, and more than any count needs. */
const LARGEST = 2 ** 31 - 1;

/** Throws `invalid-argument` unless `value` is a whole number within the bounds. */
export function requireBetween(what: string, value: number, min: number, max = LARGEST): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const wanted = min === max ? min : `a whole number from ${min} ${max === LARGEST ? 'up' : `to ${max}`}`;
  throw new DiveStreamError('invalid-argument', `${what} must be ${wanted}, not ${value}`);
}

/** The same for an option that may be left out. */
export function requireCount(name: string, value: number | undefined, min: number): void {
  if (value !== undefined) requireBetween(`"${name}"`, value, min);
}
