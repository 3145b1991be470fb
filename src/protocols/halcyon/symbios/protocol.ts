import { defer, EMPTY, map, pipe, tap, type Observable } from 'rxjs';
import {
  bytes, checkRecordSize, confirmed, crc, DiveStreamError, exchange, field, flag, followUp, joinBytes, landmark,
  littleEndian, lockstep, NO_BYTES, packets, preview, protocolError, request, resyncAndRetry, send, sized, startingWith,
  step, steps, u16le, u24be, u32le, unlessRefusedTwice, verified, withChecksum, type BytesLike, type Checksum,
  type ClockTime, type Framer, type Progress, type Wire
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
type Refusal = (typeof REFUSALS)[number];
/** These say that the command was spoilt on its way. */
const GARBLED: (Refusal | undefined)[] = ['checksum', 'length', 'time-out'];

export const DEVICE = { serial: field(0, u32le), model: field(5), firmware: field(16, u24be) };
export const STATUS_SIZE = { shortest: 20, longest: 36 } as const;

export const ENTRY = { size: 32, number: 16, fingerprint: 20, fingerprintSize: 4 } as const;

export const BLOCK_NUMBER_MASK = 0x7fff;
const BLOCK = { number: field(0, u16le, BLOCK_NUMBER_MASK), isLast: flag(1, 0x80) };
const BLOCK_HEADER_SIZE = 2;
const BLOCK_RETRIES = 3;
/** Past this many, empty blocks have no end. */
const MOST_EMPTY_BLOCKS = 16;

export const commandPacket = (code: number, data: BytesLike = NO_BYTES): Uint8Array =>
  bytes(code, data.length > 0 ? withChecksum(CRC, bytes(data)) : NO_BYTES);

/** Each answer is one packet. What is left of it starts with `ACK` or `NAK`. */
const answersTo = (code: number): Framer => pipe(packets(), startingWith(code | ANSWER_BIT), verified(CRC));

const refusalIn = (answer: Uint8Array): Refusal | undefined => (answer[0] === NAK ? REFUSALS[answer[1]!] : undefined);

/** The data of an answer. A refusal is an error with this code, unless the command was garbled. */
function accepted(answer: Uint8Array, code: 'protocol' | 'unsupported' = 'protocol'): Uint8Array {
  if (answer[0] === ACK) return answer.subarray(1);
  if (answer[0] !== NAK) throw protocolError(`expected ${preview([ACK])} but got ${preview(answer)}`);
  const reason = refusalIn(answer);
  const message = `the device refused the command (${reason ?? preview(answer)})`;
  throw new DiveStreamError(GARBLED.includes(reason) ? 'protocol' : code, message);
}

export const readStatus = (wire: Wire): Observable<Uint8Array> =>
  request(wire, [COMMAND.status]).pipe(
    answersTo(COMMAND.status),
    lockstep(wire),
    map((answer) => accepted(answer)),
    sized(STATUS_SIZE.shortest, Infinity),
    exchange(wire, 'Reading the status'),
    // The battery and the air pressure change, so the landmark is just the serial number.
    landmark(wire, (status) => status.subarray(0, 4)),
    resyncAndRetry(wire),
  );

/** Gives the file's size, if there is such a file. Nothing tells which file that is about, hence `lockstep`. */
function openFile(
  wire: Wire,
  name: string,
  { open }: FileCommands,
  argument: BytesLike,
): Observable<number | undefined> {
  const sizeIn = (data: Uint8Array): number => {
    if (data.length < 4) throw protocolError(`expected a size but got ${preview(data)}`);
    return u32le(data, 0);
  };
  const opening = request(wire, commandPacket(open, argument)).pipe(
    answersTo(open),
    lockstep(wire),
    map((answer) => (refusalIn(answer) === 'file' ? undefined : sizeIn(accepted(answer, 'unsupported')))),
    exchange(wire, name),
  );
  // Any other refusal stands only if it comes twice.
  return opening.pipe(unlessRefusedTwice());
}

/** `ACK` asks for the next block, and `NAK` for the same one again. */
function readBlock(wire: Wire, name: string, { read }: FileCommands, number: number): Observable<Uint8Array> {
  const prompts = [number === 1 ? read : ACK];
  return defer(() => followUp(wire, [prompts.pop() ?? NAK])).pipe(
    answersTo(read),
    map((answer) => accepted(answer)),
    sized(BLOCK_HEADER_SIZE, Infinity),
    tap((block) => {
      const found = BLOCK.number(block);
      if (found !== (number & BLOCK_NUMBER_MASK)) throw protocolError(`got block ${found} instead`);
    }),
    exchange(wire, `${name}, block ${number},`),
    resyncAndRetry(wire, { retries: Math.min(BLOCK_RETRIES, wire.policy.retries), regain: EMPTY }),
  );
}

/** Gives no bytes for a file that the device does not have. */
function readFile(
  wire: Wire,
  name: string,
  commands: FileCommands,
  argument: BytesLike,
  progress: Progress,
): Observable<Uint8Array> {
  return steps<Uint8Array>(function* () {
    const size = yield* step(openFile(wire, name, commands, argument));
    if (size === undefined) return NO_BYTES;
    checkRecordSize(size);
    const parts: Uint8Array[] = [];
    let received = 0;
    for (let isLast = false; !isLast && received <= size && parts.length <= received + MOST_EMPTY_BLOCKS;) {
      const block = yield* step(readBlock(wire, name, commands, parts.length + 1));
      isLast = BLOCK.isLast(block);
      parts.push(block.subarray(BLOCK_HEADER_SIZE));
      progress.report((received += block.length - BLOCK_HEADER_SIZE), size + 1);
    }
    if (received !== size) throw protocolError(`${name} failed: expected ${size} bytes but got ${received}`);
    yield* step(send(wire, [ACK]));
    return joinBytes(parts);
  }).pipe(confirmed(wire), resyncAndRetry(wire));
}

export const readLogbook = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  readFile(wire, 'Reading the list of dives', LOGBOOK, NO_BYTES, progress);

export const readDive = (wire: Wire, number: number, progress: Progress): Observable<Uint8Array> =>
  readFile(wire, `Reading dive ${number}`, DIVE, littleEndian(number, 2), progress);

export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return request(wire, commandPacket(COMMAND.setClock, [year - 2000, month, day, hour, minute, second]));
  }).pipe(
    answersTo(COMMAND.setClock),
    map((answer) => accepted(answer)),
    exchange(wire, 'Setting the clock'),
    resyncAndRetry(wire),
  );
