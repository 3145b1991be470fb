import { DiveStreamError } from '../../streams/errors.js';

export function requireWhole(name: string, value: number, max: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= max) return;
  throw new DiveStreamError('invalid-argument', `"${name}" must be a whole number from 1 to ${max}, not ${value}`);
}
