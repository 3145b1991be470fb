import { DiveStreamError } from '../errors.js';

export type BytesLike = Uint8Array | readonly number[];

/** Bytes whose buffer is not shared, as the browser's APIs want them, in words that TypeScript 5.6 knows too. */
export type UnsharedBytes = ReturnType<typeof Uint8Array.of>;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function joinBytes(parts: readonly (number | BytesLike)[]): Uint8Array {
  let size = 0;
  for (const part of parts) size += typeof part === 'number' ? 1 : part.length;
  const joined = new Uint8Array(size);
  let offset = 0;
  for (const part of parts) {
    if (typeof part === 'number') joined[offset++] = part;
    else {
      joined.set(part, offset);
      offset += part.length;
    }
  }
  return joined;
}

/** Builds a packet: `bytes(0xb1, bigEndian(page, 2))`. */
export const bytes = (...parts: (number | BytesLike)[]): Uint8Array => joinBytes(parts);

export function littleEndian(value: number, size: number): number[] {
  const values: number[] = [];
  for (let rest = value; values.length < size; rest /= 256) values.push(Math.floor(rest) & 0xff);
  return values;
}

export const bigEndian = (value: number, size: number): number[] => littleEndian(value, size).reverse();

export function startsWith(data: BytesLike, prefix: BytesLike): boolean {
  if (prefix.length > data.length) return false;
  for (let index = 0; index < prefix.length; index++) if (data[index] !== prefix[index]) return false;
  return true;
}

export const sameBytes = (a: BytesLike, b: BytesLike): boolean => a.length === b.length && startsWith(a, b);

export function isFilled(data: Uint8Array, value: number, start = 0, end = data.length): boolean {
  for (let index = start; index < end; index++) if (data[index] !== value) return false;
  return true;
}

export function* slices(data: Uint8Array, size: number): Generator<Uint8Array> {
  // The first view of a small array is slow to make, and most data fits whole.
  if (data.length > 0 && data.length <= size) yield data;
  else for (let offset = 0; offset < data.length; offset += size) yield data.subarray(offset, offset + size);
}

export const fromAscii = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

/** The text up to the first zero byte, with `?` for what is not printable ASCII. */
export function toAscii(data: Uint8Array): string {
  const text = data.includes(0) ? data.subarray(0, data.indexOf(0)) : data;
  return Array.from(text, (code) => (code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '?')).join('');
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, value) => value.toString(16).toUpperCase().padStart(2, '0'));

export function toHex(data: BytesLike): string {
  let text = '';
  for (const value of data) text += HEX_PAIRS[value];
  return text;
}

const digitOf = (code: number): number => (code & 0xf) + (code > 0x39 ? 9 : 0);

export function fromHex(text: string): Uint8Array {
  if (text.length % 2 !== 0 || /[^0-9a-fA-F]/.test(text)) {
    throw new DiveStreamError('invalid-argument', `"${text.slice(0, 40)}" is not an even number of hexadecimal digits`);
  }
  const data = new Uint8Array(text.length / 2);
  for (let index = 0; index < data.length; index++) {
    data[index] = (digitOf(text.charCodeAt(2 * index)) << 4) | digitOf(text.charCodeAt(2 * index + 1));
  }
  return data;
}

/** Bytes as an error message shows them: the first few, in hexadecimal. */
export const preview = (data: BytesLike): string =>
  data.length === 0 ? 'nothing' : toHex(data.slice(0, 16)) + (data.length > 16 ? '…' : '');

export const hexNumber = (value: number): string => `0x${value.toString(16).toUpperCase()}`;
