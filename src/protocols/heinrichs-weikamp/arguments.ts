import { fromAscii } from '../../streams/bytes.js';
import { DiveStreamError } from '../../streams/errors.js';

export function requireBetween(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const wanted = min === max ? min : `a whole number from ${min} to ${max}`;
  throw new DiveStreamError('invalid-argument', `${what} must be ${wanted}, not ${value}`);
}

/** A text as the devices take it: of a fixed size, filled up with spaces. */
export function paddedText(text: string, size: number): Uint8Array {
  if (/[^ -~]/.test(text)) throw new DiveStreamError('invalid-argument', 'The text may hold only printable ASCII');
  requireBetween('The length of the text', text.length, 0, size);
  return fromAscii(text.padEnd(size));
}
