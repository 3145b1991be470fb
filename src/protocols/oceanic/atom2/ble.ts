import { concatMap, filter, map, pipe, scan, type OperatorFunction } from 'rxjs';
import {
  answering, bytes, field, NO_BYTES, packets, preview, protocolError, readFields, sized, slices, u8, type Incoming,
  type Wire
} from '../../../driver/index.js';

// Over BLE a message goes in packets of up to 16 bytes, each behind a header of 4.
const START = 0xcd;
export const HEADER_SIZE = 4;
export const HEADER = {
  start: field(0),
  from: field(1, u8, 0xc0),
  hasMore: field(1, u8, 0x20),
  place: field(1, u8, 0x1f),
  sequence: field(2),
  size: field(3),
};
export const FROM = { host: 1, device: 3 } as const;

export const packetsOf = (message: Uint8Array, from: number, sequence: number): Uint8Array[] =>
  [...slices(message, 16)].map((part, place, all) =>
    bytes(
      START,
      (from << 6) | (place < all.length - 1 ? 0x20 : 0) | (place & 0x1f),
      sequence & 0xff,
      part.length,
      part,
    ),
  );

/** A radio module may put packets together. Anything else behind a packet's data is padding. */
function apart(joined: Uint8Array): Uint8Array[] {
  const end = HEADER_SIZE + HEADER.size(joined);
  const rest = joined.subarray(end);
  return rest.length > HEADER_SIZE && rest[0] === START ? [joined.subarray(0, end), ...apart(rest)] : [joined];
}

/** Joins the packets of the answer to one command. Those of other commands are late or doubled, and are dropped. */
export function answerNumbered(wire: Wire, sequence: number): OperatorFunction<Incoming, Uint8Array> {
  return pipe(
    packets(),
    sized(HEADER_SIZE, Infinity),
    concatMap(apart),
    answering(wire, (packet) => HEADER.start(packet) !== START || HEADER.sequence(packet) === (sequence & 0xff)),
    scan(
      ({ message }, packet, count) => {
        const { start, from, hasMore, place, sequence: number, size } = readFields(HEADER, packet);
        const isNext = start === START && from === FROM.device && number === (sequence & 0xff) && place === count % 32;
        if (!isNext || HEADER_SIZE + size > packet.length) {
          throw protocolError(`expected packet ${count} of an answer but got ${preview(packet)}`);
        }
        return { message: bytes(message, packet.subarray(HEADER_SIZE, HEADER_SIZE + size)), hasMore };
      },
      { message: NO_BYTES, hasMore: 1 },
    ),
    filter(({ hasMore }) => !hasMore),
    map(({ message }) => message),
  );
}
