import { concat, map, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  bigEndian, bytes, confirmed, converted, dispensable, DiveStreamError, endingWith, exchange, field, hexNumber,
  landmark, lockstep, NO_BYTES, prepareLine, request, resyncAndRetry, send, sized, startedBy, startingWith, u16be,
  u32be, verified, withChecksum, type BytesLike, type Memory, type Wire
} from '../../../driver/index.js';
import { CRC } from './blocks.js';
import { MEMORY_SIZE, type Design } from './models.js';

export const BAUD_RATE = 115_200;
export const START = 0x55;
export const STATUS = { done: 0x09, refused: 0x30 } as const;
export const DESCRIBE = { hardware: 0x1833, software: 0x1834 } as const;
export const DESCRIPTION_SIZE = 256;
export const PAGE_SIZE = 2048;
export const REFUSAL = { command: 2, length: 3, argument: 4, battery: 5, busy: 6 } as const;

const WAKE_UP = 0x61;
const LENGTH_SIZE = 2;
/** The length, the command, the status and the checksum. */
const OVERHEAD = 7;

const REASONS: Record<number, string> = {
  [REFUSAL.command]: 'it does not know the command',
  [REFUSAL.length]: 'the length is wrong',
  [REFUSAL.argument]: 'the argument is wrong',
  [REFUSAL.battery]: 'its battery is low',
  [REFUSAL.busy]: 'it is busy',
};

/** The length counts all but the start byte. */
export const packet = (code: number, body: BytesLike): Uint8Array =>
  withChecksum(CRC, bytes(START, bigEndian(body.length + 6, LENGTH_SIZE), bigEndian(code, 2), body));

/** The length counts itself. */
const FRAME = {
  header: 1 + LENGTH_SIZE,
  length: converted(field(1, u16be), (length) => length - LENGTH_SIZE),
  maxSize: 1 + PAGE_SIZE + OVERHEAD,
};

/** A request has a checksum, so an argument that is refused twice will always be. Other refusals may pass. */
function failingIfRefused(): MonoTypeOperatorFunction<Uint8Array> {
  let wrongArguments = 0;
  return tap((body) => {
    if (body.length !== 2 || body[1] !== STATUS.refused) return;
    const reason = body[0]!;
    const isFinal = reason === REFUSAL.argument && ++wrongArguments > 1;
    const message = `the device refused, since ${REASONS[reason] ?? `of error ${reason}`}`;
    throw new DiveStreamError(isFinal ? 'unsupported' : 'protocol', message);
  });
}

interface Command {
  code: number;
  argument?: BytesLike;
  size: number;
  maxSize?: number;
}

/** An answer names its command, but not the dive or the address that was asked for. Hence `lockstep`. */
function command(wire: Wire, name: string, spec: Command): Observable<Uint8Array> {
  const { code, argument = NO_BYTES, size, maxSize = size } = spec;
  return request(wire, packet(code, argument)).pipe(
    startedBy(wire, START, FRAME),
    verified(CRC),
    map((frame) => frame.subarray(FRAME.header)),
    lockstep(wire),
    startingWith(...bigEndian(code, 2)),
    failingIfRefused(),
    endingWith(STATUS.done),
    sized(size, maxSize),
    exchange(wire, name),
  );
}

const query = (wire: Wire, name: string, spec: Command): Observable<Uint8Array> =>
  command(wire, name, spec).pipe(confirmed(wire), resyncAndRetry(wire));

export const wake = (wire: Wire): Observable<never> =>
  concat(prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 100 }, { purge: 'both' }), send(wire, [WAKE_UP]));

const DESCRIPTION = { size: DESCRIPTION_SIZE, maxSize: PAGE_SIZE };

export const describeHardware = (wire: Wire): Observable<Uint8Array> =>
  command(wire, 'Reading the hardware description', { code: DESCRIBE.hardware, ...DESCRIPTION }).pipe(
    landmark(wire),
    resyncAndRetry(wire),
  );

/** It only informs, so a device that does not give it is read all the same. */
export const describeSoftware = (wire: Wire): Observable<Uint8Array | undefined> =>
  query(wire, 'Reading the software description', { code: DESCRIBE.software, ...DESCRIPTION }).pipe(dispensable(wire));

export const readDiveNumbers = (wire: Wire, { commands }: Design): Observable<{ oldest: number; newest: number }> =>
  query(wire, 'Reading the dive numbers', { code: commands.range, size: 8 }).pipe(
    map((range) => ({ oldest: u32be(range, 0), newest: u32be(range, 4) })),
  );

export const readAddress = (wire: Wire, { commands }: Design, number: number): Observable<number> =>
  query(wire, `Locating dive ${number}`, { code: commands.address, argument: bigEndian(number, 4), size: 4 }).pipe(
    map((address) => u32be(address, 0)),
  );

export const memoryOf = (wire: Wire, { commands, padsReads }: Design): Memory => ({
  wire,
  size: MEMORY_SIZE,
  packetSize: PAGE_SIZE,
  read: (address, size) =>
    query(wire, `Reading ${size} bytes at ${hexNumber(address)}`, {
      code: commands.read,
      argument: bytes(bigEndian(address, 4), bigEndian(size, 4)),
      size: padsReads ? PAGE_SIZE : size,
    }).pipe(map((page) => page.subarray(0, size))),
});
