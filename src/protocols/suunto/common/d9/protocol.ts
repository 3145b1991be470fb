// The exchanges of the d9 and vyper2 families, which differ only in their cables.
import { map, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  bigEndian, bytes, confirmed, exchange, field, hexNumber, landmark, lengthPrefixed, NO_BYTES, prepareLine, preview,
  protocolError, resyncAndRetry, sized, startingWith, u16be, u24be, verified, withChecksum, xor8, type ByteQueue,
  type BytesLike, type ClockTime, type Wire
} from '../../../../driver/index.js';
import type { Design } from './designs.js';

export const COMMAND = { read: 0x05, write: 0x06, version: 0x0f, setClock: 0x10, resetMaxDepth: 0x20 } as const;
export const SLOW_BAUD_RATE = 9600;
export const PACKET_SIZE = 120;
export const CLOCK_ACCEPTED = 1;
export const VERSION_SIZE = 4;
export const VERSION = { model: field(0), firmware: field(1, u24be) };

const FRAMING = { header: 3, length: field(1, u16be), trailer: xor8.size, maxSize: PACKET_SIZE + 7 };
/** The cable draws its power from DTR. */
const POWER_UP = 100;

/** What sets the two families apart: their models, and how their cables are driven. */
export interface Kind {
  family: string;
  designs: readonly Design[];
  /** Turns the one wire of the cable outward, sends a command, turns it back and listens. */
  request(wire: Wire, command: () => Uint8Array): Observable<ByteQueue>;
  /** Repeats the first question until the device has answered it. */
  untilHeard(wire: Wire, expected: Design): MonoTypeOperatorFunction<Uint8Array>;
}

export interface Channel {
  wire: Wire;
  kind: Kind;
}

export const frame = (code: number, body: BytesLike): Uint8Array =>
  withChecksum(xor8, bytes(code, bigEndian(body.length, 2), body));

interface Transfer {
  code: number;
  /** Called at the moment of sending. */
  argument?: () => BytesLike;
  /** The part of the argument that the answer opens with. */
  repeated?: readonly number[];
  /** Of the rest of the answer. */
  size: number;
  maxSize?: number;
}

function transfer({ wire, kind }: Channel, name: string, spec: Transfer): Observable<Uint8Array> {
  const { code, argument = () => NO_BYTES, repeated = [], size, maxSize } = spec;
  return kind
    .request(wire, () => frame(code, argument()))
    .pipe(
      lengthPrefixed(FRAMING),
      verified(xor8),
      startingWith(code),
      map((rest) => rest.subarray(2)),
      startingWith(...repeated),
      sized(size, maxSize),
      exchange(wire, name),
    );
}

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: SLOW_BAUD_RATE }, { set: 'dtr' }, { pause: POWER_UP }, { purge: 'both' });

export const askVersion = (channel: Channel): Observable<Uint8Array> =>
  transfer(channel, 'Reading the version', { code: COMMAND.version, size: VERSION_SIZE, maxSize: Infinity }).pipe(
    landmark(channel.wire),
  );

const place = (address: number, size: number): number[] => [...bigEndian(address, 2), size];

export const readMemory = (channel: Channel, address: number, size: number): Observable<Uint8Array> =>
  transfer(channel, `Reading ${size} bytes at ${hexNumber(address)}`, {
    code: COMMAND.read,
    argument: () => place(address, size),
    repeated: place(address, size),
    size,
  }).pipe(confirmed(channel.wire), resyncAndRetry(channel.wire));

export const writeMemory = (channel: Channel, address: number, data: Uint8Array): Observable<unknown> =>
  transfer(channel, `Writing ${data.length} bytes at ${hexNumber(address)}`, {
    code: COMMAND.write,
    argument: () => bytes(place(address, data.length), data),
    repeated: place(address, data.length),
    size: 0,
  }).pipe(resyncAndRetry(channel.wire));

export const resetMaxDepth = (channel: Channel): Observable<unknown> =>
  transfer(channel, 'Resetting the greatest depth', { code: COMMAND.resetMaxDepth, size: 0 }).pipe(
    resyncAndRetry(channel.wire),
  );

const clockSetting = ({ year, month, day, hour, minute, second }: ClockTime): Uint8Array =>
  bytes(bigEndian(year, 2), month, day, hour, minute, second);

export const setClock = (channel: Channel, now: () => ClockTime): Observable<void> =>
  transfer(channel, 'Setting the clock', { code: COMMAND.setClock, argument: () => clockSetting(now()), size: 1 }).pipe(
    resyncAndRetry(channel.wire),
    map((verdict) => {
      if (verdict[0] !== CLOCK_ACCEPTED) throw protocolError(`The device refused the time (${preview(verdict)})`);
    }),
  );
