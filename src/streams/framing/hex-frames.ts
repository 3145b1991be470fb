import { map, pipe } from 'rxjs';
import { bytes, fromAscii, fromHex, preview, toAscii, toHex, type BytesLike } from '../bytes/bytes.js';
import type { Checksum } from '../bytes/checksums.js';
import { nextByte, type Command } from '../wire/emulator.js';
import { protocolError } from '../errors.js';
import { fixed, type Framer } from './framers.js';
import { endingWith, startingWith } from './markers.js';

/** Data in hexadecimal digits, then a checksum of those digits in the same notation, between two brackets. */
export interface HexFraming {
  open: number;
  close: number;
  checksum: Checksum;
}

export const hexDigits = (data: BytesLike): Uint8Array => fromAscii(toHex(data));

export function hexFrame({ open, close, checksum }: HexFraming, data: BytesLike): Uint8Array {
  const digits = hexDigits(data);
  return bytes(open, digits, hexDigits(checksum.of(digits)), close);
}

/** The data of a frame's inside, or nothing if it is damaged. */
export function hexData({ checksum }: HexFraming, inside: Uint8Array): Uint8Array | undefined {
  const text = toAscii(inside).toUpperCase();
  const end = inside.length - 2 * checksum.size;
  const isSound = /^([\dA-F]{2})+$/.test(text) && text.slice(end) === toHex(checksum.of(inside.subarray(0, end)));
  return isSound ? fromHex(text.slice(0, end)) : undefined;
}

/** Frames of `size` bytes of data, checked and decoded. */
export const hexFrames = (framing: HexFraming, size: number): Framer =>
  pipe(
    fixed(2 * (size + framing.checksum.size + 1)),
    startingWith(framing.open),
    endingWith(framing.close),
    map((inside) => {
      const data = hexData(framing, inside);
      if (!data) throw protocolError(`the answer does not match its checksum (${preview(inside)})`);
      return data;
    }),
  );

/** For an emulator: the inside of the host's next frame. */
export function* nextInside({ open, close }: HexFraming): Command<Uint8Array> {
  const inside: number[] = [];
  for (let byte = yield* nextByte(); byte !== close; byte = yield* nextByte()) {
    if (byte === open) inside.length = 0;
    else inside.push(byte);
  }
  return bytes(inside);
}
