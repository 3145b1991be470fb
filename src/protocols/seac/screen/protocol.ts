import { concat, map, tap, type Observable } from 'rxjs';
import {
  afterAck,
  bigEndian,
  bytes,
  confirmed,
  endingWith,
  exchange,
  field,
  hexNumber,
  landmark,
  lengthPrefixed,
  lockstep,
  NO_BYTES,
  prepareLine,
  protocolError,
  request,
  resyncAndRetry,
  send,
  sized,
  startingWith,
  u16be,
  u32be,
  verified,
  withChecksum,
  type BytesLike,
  type Memory,
  type Wire,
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

const statedLength = field(0, u16be);

function failIfRefused(body: Uint8Array): void {
  if (body.length !== 2 || body[1] !== STATUS.refused) return;
  throw protocolError(`the device refused, since ${REASONS[body[0]!] ?? `of error ${body[0]}`}`);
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
  const length = (header: Uint8Array): number => statedLength(header) - LENGTH_SIZE;
  return request(wire, packet(code, argument))
    .pipe(
      afterAck(START, { onNoise: wire.discarded }),
      lengthPrefixed({ header: LENGTH_SIZE, length, maxSize: PAGE_SIZE + OVERHEAD }),
      map((rest) => bytes(START, rest)),
      verified(CRC),
      map((frame) => frame.subarray(1 + LENGTH_SIZE)),
      lockstep(wire),
    )
    .pipe(
      startingWith(...bigEndian(code, 2)),
      tap(failIfRefused),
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

export const describeSoftware = (wire: Wire): Observable<Uint8Array> =>
  query(wire, 'Reading the software description', { code: DESCRIBE.software, ...DESCRIPTION });

export const readDiveNumbers = (wire: Wire, { commands }: Design): Observable<{ oldest: number; newest: number }> =>
  query(wire, 'Reading the dive numbers', { code: commands.range, size: 8 }).pipe(
    map((range) => ({ oldest: u32be(range, 0), newest: u32be(range, 4) })),
  );

export const readAddress = (wire: Wire, { commands }: Design, number: number): Observable<number> =>
  query(wire, `Locating dive ${number}`, { code: commands.address, argument: bigEndian(number, 4), size: 4 }).pipe(
    map((address) => u32be(address, 0)),
  );

export const memoryOf = (wire: Wire, { commands, padsReads }: Design): Memory => ({
  size: MEMORY_SIZE,
  packetSize: PAGE_SIZE,
  read: (address, size) =>
    query(wire, `Reading ${size} bytes at ${hexNumber(address)}`, {
      code: commands.read,
      argument: bytes(bigEndian(address, 4), bigEndian(size, 4)),
      size: padsReads ? PAGE_SIZE : size,
    }).pipe(map((page) => page.subarray(0, size))),
});
