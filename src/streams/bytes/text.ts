import { decoderFor, type Decoder, type Encoding } from './unicode.js';

/** Tells UTF-16 from UTF-8 by the byte-order mark or, without one, by the zero bytes of ASCII text. */
function encodingOf(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (head[0] !== 0 && head[1] === 0) return 'utf-16le';
  return head[0] === 0 && head[1] !== 0 ? 'utf-16be' : 'utf-8';
}

/**
 * Decodes a text file as editors save it, piece by piece, without its byte-order mark. Other code pages agree with
 * UTF-8 on ASCII, which is all that our formats use.
 */
export function* decodeText(pieces: Iterable<Uint8Array | string>): Generator<string> {
  let decode: Decoder | undefined;
  for (const piece of pieces)
    yield typeof piece === 'string' ? piece : (decode ??= decoderFor(encodingOf(piece)))(piece);
}
