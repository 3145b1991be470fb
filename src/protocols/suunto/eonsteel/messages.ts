import { filter, map, pipe, scan, type MonoTypeOperatorFunction } from 'rxjs';
import {
  bytes, crc32le, field, hdlc, hdlcFrame, littleEndian, NO_BYTES, packets, preview, protocolError, sized, startingWith,
  u16le, u32le, verified, withChecksum, type BytesLike, type Framer, type Values
} from '../../../driver/index.js';

/** What an answer repeats of its request. */
export const LABEL = { command: field(0, u16le), magic: field(2, u32le), sequence: field(6, u16le) };
export type Label = Values<typeof LABEL>;

export const PAYLOAD_SIZE = field(8, u32le);
export const HEADER_SIZE = 12;
/** Twice the longest answer that is known. */
export const MAX_PAYLOAD = 4096;

export const REPORT = { id: 0x3f, size: 64, capacity: 62 } as const;
export const BLE_PACKET_SIZE = 20;

export const labelBytes = ({ command, magic, sequence }: Label): Uint8Array =>
  bytes(littleEndian(command, 2), littleEndian(magic, 4), littleEndian(sequence, 2));

export const message = (label: Label, payload: BytesLike): Uint8Array =>
  bytes(labelBytes(label), littleEndian(payload.length, 4), payload);

/** A HID report, of which `count` bytes of the content are meant. */
export const report = (content: Uint8Array, count = content.length): Uint8Array =>
  bytes(REPORT.id, count, content, new Uint8Array(REPORT.capacity - content.length));

/** Every request fits one report. Its checksum lies in the padding. */
export const requestReport = (request: Uint8Array): Uint8Array =>
  report(withChecksum(crc32le, request), request.length);

export const bleFrame = (content: Uint8Array): Uint8Array => hdlcFrame(withChecksum(crc32le, content));

export const reportContents: Framer = pipe(
  packets(),
  startingWith(REPORT.id),
  sized(2, Infinity),
  map((counted) => {
    const count = counted[0]!;
    if (count > 0 && count < counted.length) return counted.subarray(1, 1 + count);
    throw protocolError(`a report of ${counted.length + 1} bytes announces ${count} (${preview(counted)})`);
  }),
);

/** Every byte of the longest message could be escaped. */
export const frameContents: Framer = pipe(
  hdlc(2 * (HEADER_SIZE + MAX_PAYLOAD + crc32le.size), { hasOwnFlags: true }),
  verified(crc32le),
);

/** Joins reports up to the announced size, or to a later one that is not full. */
export const joinedReports: MonoTypeOperatorFunction<Uint8Array> = pipe(
  scan(
    ({ whole }, part: Uint8Array, index) => ({
      whole: bytes(whole, part),
      isCut: index > 0 && part.length < REPORT.capacity,
    }),
    { whole: NO_BYTES, isCut: false },
  ),
  filter(({ whole, isCut }) => isCut || whole.length >= HEADER_SIZE + Math.min(PAYLOAD_SIZE(whole), MAX_PAYLOAD)),
  map(({ whole }) => whole),
);

export const exactlyAsAnnounced: MonoTypeOperatorFunction<Uint8Array> = map((whole) => {
  const [size, announced] = [whole.length - HEADER_SIZE, PAYLOAD_SIZE(whole)];
  if (size === announced) return whole;
  throw protocolError(`the answer announces ${announced} bytes and has ${size}`);
});
