import { DiveStreamError } from '../streams/errors.js';

export const DAY = 86_400;

/** In metres. No diver has been this deep. */
export const DEEPEST = 1000;

export const invalid = (message: string, hint?: string): DiveStreamError =>
  new DiveStreamError('invalid-argument', message, { hint });

/** The value, if it is a number in the range. */
export function within(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw invalid(`${name} must be a number ${range}, not ${typeof value === 'number' ? value : JSON.stringify(value)}`);
}

export function oneOf<T extends string>(name: string, value: T, choices: T[]): T {
  if (choices.includes(value)) return value;
  throw invalid(`${name} must be ${choices.join(' or ')}, not ${JSON.stringify(value)}`);
}

/** A number for a message. */
export const rounded = (value: number, digits = 1): number => Number(value.toFixed(digits));
