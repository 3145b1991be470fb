import { map, pipe } from 'rxjs';
import {
  bytes, DiveStreamError, field, framer, lengthPrefixed, littleEndian, packets, sized, startingWith, u32le, verified,
  withChecksum, xor8, type BytesLike, type Framer, type Model, type TransportKind
} from '../../../driver/index.js';

/** How one kind of link carries the commands, which are the same on all. */
export interface Framing {
  wrap(command: Uint8Array): Uint8Array;
  /** What comes back ahead of the answer. */
  echo?(sent: Uint8Array): BytesLike;
  /** The pieces in which an answer of at most `size` bytes comes. */
  pieces(code: number, size: number): Framer;
}

export const SERIAL = { preamble: [0xff, 0xff, 0xff, 0xa6, 0x59, 0xbd, 0xc2], ack: 0x11, lengthSize: 4 } as const;
export const REPORT_SIZE = { toDevice: 32, toHost: 64 } as const;

export const serialFrame = (body: Uint8Array): Uint8Array =>
  withChecksum(xor8, bytes(littleEndian(body.length, SERIAL.lengthSize), body));

export const padded = (data: Uint8Array, size: number): Uint8Array => bytes(data, new Uint8Array(size - data.length));

const FRAMINGS = {
  irda: {
    wrap: (command) => command,
    pieces: (_, size) =>
      framer(() => (unread) => (unread.length > 0 ? unread.take(Math.min(unread.length, size)) : undefined)),
  },
  serial: {
    wrap: (command) => bytes(SERIAL.preamble, serialFrame(command)),
    echo: (sent) => bytes(sent, SERIAL.ack),
    pieces: (code, size) =>
      pipe(
        lengthPrefixed({
          header: SERIAL.lengthSize,
          length: field(0, u32le),
          trailer: 1,
          maxSize: SERIAL.lengthSize + size + 2,
        }),
        verified(xor8),
        map((frame) => frame.subarray(SERIAL.lengthSize)),
        startingWith(code),
      ),
  },
  usbhid: {
    // Behind report id 0. The Aladin Square ignores a report that is not full.
    wrap: (command) => bytes(0, padded(bytes(command.length, command), REPORT_SIZE.toDevice)),
    pieces: () =>
      pipe(
        packets(),
        sized(1, REPORT_SIZE.toHost),
        map((report) => report.subarray(1, 1 + report[0]!)),
      ),
  },
  ble: {
    wrap: (command) => bytes(command.length, command),
    // The first byte was the length until the G2's firmware 1.4, which puts a count of its own there.
    pieces: () =>
      pipe(
        packets(),
        map((packet) => packet.subarray(1)),
      ),
  },
} satisfies Record<string, Framing>;

export type FramingName = keyof typeof FRAMINGS;

/** Any link of plain bytes may lead to an IrDA or a serial model, so there the model decides. */
export function framingName({ name, transports }: Model, kind: TransportKind): FramingName {
  if (kind === 'usbhid' || kind === 'ble') return kind;
  const own = transports.find((transport) => transport === 'irda' || transport === 'serial');
  if (own) return own;
  throw new DiveStreamError('unsupported', `The ${name} cannot be reached over a link of the kind "${kind}"`);
}

export const framingFor = (model: Model, kind: TransportKind): Framing => FRAMINGS[framingName(model, kind)];
