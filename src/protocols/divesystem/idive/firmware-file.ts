import { decodeText, formatError, fromHex, u16be } from '../../../driver/index.js';

export const LENGTH_SIZE = 2;

const refusal = (reason: string): Error =>
  formatError(`This is not a whole Ratio firmware file: ${reason}`, 'Nothing was sent. Get the file from Ratio again.');

/** The frames of a firmware file, each with its length. What is in them only the bootloader can judge. */
export function framesIn(file: Uint8Array): Uint8Array[] {
  const written = [...decodeText([file])].join('');
  const stray = written.search(/[^0-9a-f\s]/i);
  const text = written.replace(/\s+/g, '');
  if (text.length === 0) throw refusal('it is empty');
  if (stray >= 0) throw refusal(`character ${stray + 1} is not a hexadecimal digit`);
  if (text.length % 2 !== 0) throw refusal('it ends inside a byte');

  const frames: Uint8Array[] = [];
  for (let rest = fromHex(text); rest.length > 0;) {
    const size = rest.length < LENGTH_SIZE ? Infinity : LENGTH_SIZE + u16be(rest, 0);
    if (size > rest.length) throw refusal(`it ends inside frame ${frames.length + 1}`);
    if (size === LENGTH_SIZE) throw refusal(`frame ${frames.length + 1} is empty`);
    frames.push(rest.subarray(0, size));
    rest = rest.subarray(size);
  }
  return frames;
}
