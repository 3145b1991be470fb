import { decodeText, formatError, fromHex, type DiveStreamError } from '../../../driver/index.js';

export const badFirmware = (reason: string): DiveStreamError =>
  formatError(`The firmware file cannot be used: ${reason}`, 'Fetch the file for this model from its maker again.');

/** The lines of a firmware file that is text: each a colon, then bytes in hexadecimal. */
export function* hexLines(file: Uint8Array): Generator<{ line: number; data: Uint8Array }> {
  const lines = [...decodeText([file])].join('').split(/\r\n?|\n/);
  for (const [index, text] of lines.map((line) => line.trim()).entries()) {
    if (text === '') continue;
    if (text[0] !== ':' || text.length % 2 === 0 || /[^0-9a-f]/i.test(text.slice(1)))
      throw badFirmware(`line ${index + 1} is not a colon and hexadecimal bytes`);
    yield { line: index + 1, data: fromHex(text.slice(1)) };
  }
}
