import { defer, map, tap, type Observable } from 'rxjs';
import {
  answering, bigEndian, bytes, confirmed, DiveStreamError, endingWith, exchange, field, hexNumber, knownPart, landmark,
  littleEndian, lockstep, prepareLine, preview, protocolError, request, resyncAndRetry, sized, startedBy, startingWith,
  sum16le, u16be, verified, withChecksum, type BytesLike, type Checksum, type ClockTime, type Memory, type Wire
} from '../../../driver/index.js';
import { MEMORY_SIZE } from './layout.js';

export const BAUD_RATE = 460_800;
/** An answer opens with its command plus 1. */
export const COMMAND = { version: 0x10, read: 0x12, setClock: 0x39 } as const;
export const PACKET_SIZE = 128;
export const VERSION = { size: 23, serial: field(1, u16be) };

const START = [0xa0, 0xa2] as const;
const END = [0xb0, 0xb3] as const;
const FRAME = { header: 4, length: field(2, u16be), trailer: 4, maxSize: 265 };
/** The command and the bytes up to the serial number. The rest of the version is not known to stay the same. */
const STEADY_VERSION_SIZE = 4;

const sum16be: Checksum = { size: 2, of: (data) => [...sum16le.of(data)].reverse() };

/** The sum and the trailer show that a frame is whole, so only the start of another one matters behind it. */
export const isSpare = (surplus: Uint8Array): boolean => !surplus.includes(START[0]);

export const frameOf = (message: Uint8Array): Uint8Array =>
  bytes(START, bigEndian(message.length, 2), withChecksum(sum16be, message), END);

/** Gives the answer's message, which still has its command. */
const call = (
  wire: Wire,
  name: string,
  command: number,
  argument: BytesLike,
  min: number,
  max = min,
): Observable<Uint8Array> =>
  request(wire, frameOf(bytes(command, argument))).pipe(
    startedBy(wire, START[0], FRAME),
    startingWith(...START),
    endingWith(...END),
    map((frame) => frame.subarray(2)),
    verified(sum16be),
    answering(wire, (message) => message[0] === command + 1),
    sized(1 + min, 1 + max),
    lockstep(wire),
    exchange(wire, name),
  );

const withoutCommand = map((message: Uint8Array) => message.subarray(1));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { clear: 'rts' }, { set: 'dtr' }, { pause: 100 }, { purge: 'both' });

export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  call(wire, 'Reading the version', COMMAND.version, [], VERSION.size, Infinity).pipe(
    landmark(wire, (message) => message.subarray(0, STEADY_VERSION_SIZE)),
    resyncAndRetry(wire),
    withoutCommand,
    knownPart(wire, VERSION.size),
  );

const readPacket = (wire: Wire, address: number, size: number): Observable<Uint8Array> =>
  call(
    wire,
    `Reading ${size} bytes at ${hexNumber(address)}`,
    COMMAND.read,
    [...littleEndian(address, 2), size],
    size,
  ).pipe(withoutCommand, confirmed(wire), resyncAndRetry(wire));

export const memoryOn = (wire: Wire): Memory => ({
  size: MEMORY_SIZE,
  packetSize: PACKET_SIZE,
  wire,
  read: (address, size) => readPacket(wire, address, size),
});

function timeBytes({ year, month, day, hour, minute, second }: ClockTime): number[] {
  if (year >= 2000 && year <= 2255) return [year - 2000, month, day, hour, minute, second];
  throw new DiveStreamError('invalid-argument', `The clock holds the years 2000 to 2255, not ${year}`);
}

export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => call(wire, 'Setting the clock', COMMAND.setClock, timeBytes(now()), 1)).pipe(
    resyncAndRetry(wire),
    withoutCommand,
    tap((status) => {
      if (status[0] !== 0) throw protocolError(`The device refused the time, with the code ${preview(status)}`);
    }),
  );
