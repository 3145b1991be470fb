// Text to bytes and back. The JavaScript of phones may have neither `TextDecoder` nor `TextEncoder`.
import { bytes, NO_BYTES } from './bytes.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Takes a text's bytes piece by piece, and keeps a character that a piece ends in the middle of. */
export type Decoder = (piece: Uint8Array) => string;

const REPLACEMENT = '\uFFFD';
const BYTE_ORDER_MARK = /^\uFEFF/;

/** The character at `at` and its size, or nothing if the data ends inside it. */
type CharacterReader = (data: Uint8Array, at: number) => [text: string, size: number] | undefined;

const utf8Character: CharacterReader = (data, at) => {
  const lead = data[at]!;
  if (lead < 0x80) return [String.fromCharCode(lead), 1];
  if (lead < 0xc2 || lead > 0xf4) return [REPLACEMENT, 1];
  const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out surrogates, forms that are longer than need be, and all past U+10FFFF.
  let [least, most] = [
    lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80,
    lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf,
  ];
  let code = lead & (0x7f >> size);
  for (let index = 1; index < size; index++, [least, most] = [0x80, 0xbf]) {
    const next = data[at + index];
    if (next === undefined) return undefined;
    if (next < least || next > most) return [REPLACEMENT, index];
    code = (code << 6) | (next & 0x3f);
  }
  return [String.fromCodePoint(code), size];
};

const utf16Unit =
  (high: number): CharacterReader =>
  (data, at) =>
    at + 1 < data.length ? [String.fromCharCode((data[at + high]! << 8) | data[at + 1 - high]!), 2] : undefined;

const READERS: Record<Encoding, CharacterReader> = {
  'utf-8': utf8Character,
  'utf-16le': utf16Unit(1),
  'utf-16be': utf16Unit(0),
};

export function ownDecoder(encoding: Encoding): Decoder {
  let rest = NO_BYTES;
  let isAtStart = true;
  return (piece) => {
    const data = bytes(rest, piece);
    let [text, at] = ['', 0];
    for (let found; at < data.length && (found = READERS[encoding](data, at)); at += found[1]) text += found[0];
    rest = data.subarray(at);
    if (isAtStart) text = text.replace(BYTE_ORDER_MARK, '');
    isAtStart &&= at === 0;
    return text;
  };
}

export function decoderFor(encoding: Encoding): Decoder {
  try {
    const decoder = new TextDecoder(encoding);
    return (piece) => decoder.decode(piece, { stream: true });
  } catch {
    // It is missing, or knows only UTF-8.
    return ownDecoder(encoding);
  }
}

export const fromUtf8 = (data: Uint8Array): string => decoderFor('utf-8')(data);

export const toUtf8 = (text: string): Uint8Array =>
  Uint8Array.from(encodeURIComponent(text.replace(/[\uD800-\uDFFF]/gu, REPLACEMENT)).match(/%..|./g) ?? [], (part) =>
    part.length > 1 ? parseInt(part.slice(1), 16) : part.charCodeAt(0),
  );
