import { DiveStreamError, fromAscii, requireBetween } from '../../../driver/index.js';

/** A text as the devices take it: of a fixed size, filled up with spaces. */
export function paddedText(text: string, size: number): Uint8Array {
  if (/[^ -~]/.test(text)) throw new DiveStreamError('invalid-argument', 'The text may hold only printable ASCII');
  requireBetween('The length of the text', text.length, 0, size);
  return fromAscii(text.padEnd(size));
}
