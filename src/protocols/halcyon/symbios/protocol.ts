import { defer, EMPTY, map, pipe, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  bytes,
  checkRecordSize,
  confirmed,
  crc,
  DiveStreamError,
  exchange,
  field,
  flag,
  followUp,
  ifSupported,
  joinBytes,
  landmark,
  littleEndian,
  lockstep,
  NO_BYTES,
  packets,
  preview,
  protocolError,
  readFields,
  request,
  resyncAndRetry,
  send,
  sized,
  startingWith,
  step,
  steps,
  u16le,
  u24be,
  u32le,
  verified,
  withChecksum,
  type BytesLike,
  type Checksum,
  type ClockTime,
  type Framer,
  type Progress,
  type Wire,
} from '../../../driver/index.js';

export const COMMAND = { status: 0x01, setClock: 0x07 } as const;

/** The commands that open a file, and that ask for its first block. */
export interface FileCommands {
  open: number;
  read: number;
}

export const LOGBOOK: FileCommands = { open: 0x04, read: 0x08 };
export const DIVE: FileCommands = { open: 0x05, read: 0x09 };

/** An answer starts with the code of its command and this bit. */
export const ANSWER_BIT = 0x80;
export const ACK = 0x06;
export const NAK = 0x15;
export const CRC: Checksum = crc({ width: 8, polynomial: 0x07, order: 'le' });

/** What the code in a refusal stands for. */
export const REFUSALS = ['checksum', 'bounds', 'length', 'unknown command', 'time-out', 'file', 'other'] as const;

export const DEVICE = { serial: field(0, u32le), model: field(5), firmware: field(16, u24be) };
export const STATUS_SIZE = { shortest: 20, longest: 36 } as const;

export const ENTRY = { size: 32, number: 16, fingerprint: 20, fingerprintSize: 4 } as const;

export const BLOCK_NUMBER_MASK = 0x7fff;
const BLOCK = { number: field(0, u16le, BLOCK_NUMBER_MASK), isLast: flag(1, 0x80) };
const BLOCK_HEADER_SIZE = 2;
const BLOCK_RETRIES = 3;

export const commandPacket = (code: number, data: BytesLike = NO_BYTES): Uint8Array =>
  bytes(code, data.length > 0 ? withChecksum(CRC, bytes(data)) : NO_BYTES);

/** Each answer is one packet. What is left of it starts with `ACK` or `NAK`. */
const answersTo = (code: number): Framer => pipe(packets(), startingWith(code | ANSWER_BIT), verified(CRC));

/** A missing file is an `unsupported` error where one is opened. Any other refusal is worth a retry. */
function accepted({ opensFile = false } = {}): MonoTypeOperatorFunction<Uint8Array> {
  return pipe(
    tap((answer) => {
      if (answer[0] !== NAK) return;
      const reason = REFUSALS[answer[1]!];
      const message = `the device refused the command (${reason ?? preview(answer)})`;
      throw new DiveStreamError(opensFile && reason === 'file' ? 'unsupported' : 'protocol', message);
    }),
    startingWith(ACK),
  );
}

export const readStatus = (wire: Wire): Observable<Uint8Array> =>
  request(wire, [COMMAND.status]).pipe(
    answersTo(COMMAND.status),
    lockstep(wire),
    accepted(),
    sized(STATUS_SIZE.shortest, Infinity),
    exchange(wire, 'Reading the status'),
    // The battery and the air pressure change, so the landmark is just the serial number.
    landmark(wire, (status) => status.subarray(0, 4)),
    resyncAndRetry(wire),
  );

/** Gives the file's size. Nothing tells which file that is about, hence `lockstep`. */
const openFile = (wire: Wire, name: string, { open }: FileCommands, argument: BytesLike): Observable<number> =>
  request(wire, commandPacket(open, argument)).pipe(
    answersTo(open),
    lockstep(wire),
    accepted({ opensFile: true }),
    sized(4, Infinity),
    map((answer) => u32le(answer, 0)),
    exchange(wire, name),
  );

/** `ACK` asks for the next block, and `NAK` for the same one again. */
function readBlock(wire: Wire, name: string, { read }: FileCommands, number: number): Observable<Uint8Array> {
  const prompts = [number === 1 ? read : ACK];
  return defer(() => followUp(wire, [prompts.pop() ?? NAK])).pipe(
    answersTo(read),
    accepted(),
    sized(BLOCK_HEADER_SIZE, Infinity),
    tap((block) => {
      const { number: found, isLast } = readFields(BLOCK, block);
      if (found !== (number & BLOCK_NUMBER_MASK)) throw protocolError(`got block ${found} instead`);
      if (block.length === BLOCK_HEADER_SIZE && !isLast) throw protocolError('the block is empty');
    }),
    exchange(wire, `${name}, block ${number},`),
    resyncAndRetry(wire, { retries: Math.min(BLOCK_RETRIES, wire.policy.retries), regain: EMPTY }),
  );
}

/** Gives `undefined` for a file that the device does not have. */
function readFile(
  wire: Wire,
  name: string,
  commands: FileCommands,
  argument: BytesLike,
  progress: Progress,
): Observable<Uint8Array | undefined> {
  return steps<Uint8Array>(function* () {
    const size = yield* step(openFile(wire, name, commands, argument));
    checkRecordSize(size);
    const parts: Uint8Array[] = [];
    let received = 0;
    for (let isLast = false; !isLast && received <= size;) {
      const block = yield* step(readBlock(wire, name, commands, parts.length + 1));
      isLast = BLOCK.isLast(block);
      parts.push(block.subarray(BLOCK_HEADER_SIZE));
      progress.report((received += block.length - BLOCK_HEADER_SIZE), size + 1);
    }
    if (received !== size) throw protocolError(`${name} failed: expected ${size} bytes but got ${received}`);
    yield* step(send(wire, [ACK]));
    return joinBytes(parts);
  }).pipe(confirmed(wire), resyncAndRetry(wire), ifSupported());
}

export const readLogbook = (wire: Wire, progress: Progress): Observable<Uint8Array | undefined> =>
  readFile(wire, 'Reading the list of dives', LOGBOOK, NO_BYTES, progress);

export const readDive = (wire: Wire, number: number, progress: Progress): Observable<Uint8Array | undefined> =>
  readFile(wire, `Reading dive ${number}`, DIVE, littleEndian(number, 2), progress);

export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return request(wire, commandPacket(COMMAND.setClock, [year - 2000, month, day, hour, minute, second]));
  }).pipe(answersTo(COMMAND.setClock), accepted(), exchange(wire, 'Setting the clock'), resyncAndRetry(wire));
