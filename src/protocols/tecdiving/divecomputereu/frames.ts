// The McLean Extreme has the same frames.
import { map, pipe } from 'rxjs';
import {
  bigEndian, bytes, field, littleEndian, nextByte, sameBytes, startedBy, startingWith, u32le, verified, withChecksum,
  type BytesLike, type Checksum, type Command, type Framer, type Wire
} from '../../../driver/index.js';

const START = 0x7e;
const TYPE = 0x00;

/** It has the polynomial of a CRC but is none, as it shifts once a byte. Two zeros follow it. */
const CHECK: Checksum = {
  size: 4,
  of(data) {
    const register = data.reduce((before, value) => {
      const mixed = before ^ (value << 8);
      return ((mixed << 1) & 0xffff) ^ (mixed & 0x8000 ? 0x1021 : 0);
    }, 0);
    return [...bigEndian(register, 2), 0, 0];
  },
};

const HEAD = { size: 7, length: field(2, u32le), code: field(6) };

export const frameOf = (code: number, payload: BytesLike = []): Uint8Array =>
  bytes(START, withChecksum(CHECK, bytes(TYPE, littleEndian(payload.length, 4), code, payload)));

/** Gives the code and the payload of each frame. */
export const messages = (wire: Wire, maxPayload: number): Framer =>
  pipe(
    startedBy(wire, START, {
      header: HEAD.size,
      length: HEAD.length,
      trailer: CHECK.size,
      maxSize: HEAD.size + maxPayload + CHECK.size,
    }),
    startingWith(START),
    verified(CHECK),
    startingWith(TYPE),
    map((body) => body.subarray(4)),
  );

/** Bytes between frames mean nothing, unless they could open one. */
export const isSpare = (surplus: Uint8Array): boolean => !surplus.includes(START);

/** The frames of a profile have no numbers. Equal ones in a row are a level dive, or one frame that came twice. */
export const hasTwins = (frames: readonly Uint8Array[]): boolean =>
  frames.some((frame, place) => place > 0 && sameBytes(frame, frames[place - 1]!));

/** That of setting the clock, which is the longest. */
const MAX_ARGUMENT = 4;

/** For an emulator: the host's next command, or nothing if it is garbled. */
export function* nextCommand(): Command<{ code: number; argument: Uint8Array } | undefined> {
  if ((yield* nextByte()) !== START) return undefined;
  const head = bytes(START, yield HEAD.size - 1);
  if (HEAD.length(head) > MAX_ARGUMENT) return undefined;
  const rest = yield HEAD.length(head) + CHECK.size;
  const [code, argument] = [HEAD.code(head), rest.subarray(0, -CHECK.size)];
  return sameBytes(bytes(head, rest), frameOf(code, argument)) ? { code, argument } : undefined;
}
