import { defer, filter, map, type OperatorFunction } from 'rxjs';
import {
  bytes, crc, field, hdlc, hdlcFrame, joinBytes, littleEndian, protocolError, readFields, sized, slices, u16le, u8,
  verified, withChecksum, type Incoming
} from '../../../driver/index.js';

export interface Message {
  /** Four bits that a request chooses and its answer repeats. */
  sequence: number;
  type: number;
  body: Uint8Array;
}

export const FROM = { host: 0x80, device: 0x00 } as const;

const CRC = crc({ width: 16, polynomial: 0x1021, initial: 0xffff, reflected: true, finalXor: 0xffff, order: 'le' });
const FRAME = {
  sequence: field(0, u8, 0x0f),
  count: field(0, u8, 0xf0),
  flags: field(1),
  type: field(2, u16le),
  length: field(4, u16le),
};
const FRAME_HEADER_SIZE = 6;
const MAX_PAYLOAD = 256;
const LAST_FRAME = 0x40;

/** A message as it goes on the wire. */
export function encode({ sequence, type, body }: Message, sender: number): Uint8Array {
  const payloads = body.length > 0 ? [...slices(body, MAX_PAYLOAD)] : [body];
  const frames = payloads.map((payload, count) => {
    const flags = sender | (count === payloads.length - 1 ? LAST_FRAME : 0);
    const header = bytes(((count % 16) << 4) | sequence, flags, littleEndian(type, 2), littleEndian(payload.length, 2));
    return hdlcFrame(withChecksum(CRC, bytes(header, payload)));
  });
  return joinBytes(frames);
}

interface Assembly {
  maxSize: number;
  /** Is told how much of the body has come. */
  onGrowth?: (size: number) => void;
}

function assembler(sender: number, { maxSize, onGrowth }: Assembly): (frame: Uint8Array) => Message | undefined {
  let payloads: Uint8Array[] = [];
  let first: Omit<Message, 'body'> | undefined;
  let size = 0;
  return (frame) => {
    const { sequence, count, flags, type, length } = readFields(FRAME, frame);
    const payload = frame.subarray(FRAME_HEADER_SIZE);
    first ??= { sequence, type };
    if ((flags & ~LAST_FRAME) !== sender || length !== payload.length) throw protocolError('a frame is malformed');
    if (count !== payloads.length % 16 || sequence !== first.sequence || type !== first.type) {
      throw protocolError(`frame ${payloads.length} of the message is missing`);
    }
    // An empty frame counts too, or a run of them would have no end.
    if (Math.max((size += length), payloads.push(payload) - 1) > maxSize) {
      throw protocolError(`expected a message of at most ${maxSize} bytes`);
    }
    onGrowth?.(size);
    if (!(flags & LAST_FRAME)) return undefined;
    const message = { ...first, body: joinBytes(payloads) };
    [payloads, first, size] = [[], undefined, 0];
    return message;
  };
}

/** The messages of one side, each put together from its frames. */
export function messages(sender: number, assembly: Assembly): OperatorFunction<Incoming, Message> {
  return (source) =>
    defer(() =>
      source.pipe(
        hdlc(undefined, { hasOwnFlags: true }),
        verified(CRC),
        sized(FRAME_HEADER_SIZE, Infinity),
        map(assembler(sender, assembly)),
        filter((message) => message !== undefined),
      ),
    );
}
