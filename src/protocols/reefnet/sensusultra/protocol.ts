import { concat, ignoreElements, map, of, take, type Observable } from 'rxjs';
import {
  afterAck, exchange, fixed, listen, littleEndian, prepareLine, resyncAndRetry, send, step, steps, verified,
  type BytesLike, type Script, type Wire
} from '../../../driver/index.js';
import { CRC, decodedBy, type Handshake, type HandshakeLayout } from '../common/handshake.js';

export const BAUD_RATE = 115_200;
export const PAGE_SIZE = 512;
export const MEMORY_SIZE = 4064 * PAGE_SIZE;
export const USER_SIZE = 32 * PAGE_SIZE;
const SENSE_SIZE = 6;

/** The device asks for each byte that the host may send. */
export const PROMPT = 0xa5;
export const VERDICT = { accept: 0xa5, reject: 0x00 } as const;
export const COMMAND = { readUser: 0xb420, readMemory: 0xb421, writeUser: 0xb430, sense: 0xb440 } as const;
export const HANDSHAKE: HandshakeLayout = { size: 24, firmwareAt: 0, modelAt: 1, serialAt: 2, clockAt: 4, zero: 0 };

/** The command that sets each, and where the handshake shows it. */
export const PARAMETERS = {
  /** The seconds between samples. */
  interval: { command: 0xb410, shownAt: 16 },
  /** The absolute pressure in millibars at which a dive begins. */
  threshold: { command: 0xb411, shownAt: 18 },
  /** How many samples below the threshold end a dive. */
  endCount: { command: 0xb412, shownAt: 20 },
  /** How many measurements make a sample: 1, 2 or 4. */
  averaging: { command: 0xb413, shownAt: 22 },
} as const;

export type Parameter = keyof typeof PARAMETERS;

/** The device greets when it likes, so this many milliseconds are allowed on top of the time-out. */
const GREETING_WAIT = 3000;

/** libdivecomputer purges on opening, and again ahead of a command. */
const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { purge: 'both' }, { purge: 'both' });

export const whenPrompted = (wire: Wire, value: number): Observable<never> =>
  concat(listen(wire).pipe(afterAck(PROMPT), take(1), ignoreElements()), send(wire, [value]));

export const sendPrompted = (wire: Wire, name: string, data: BytesLike): Observable<unknown> =>
  concat(...Array.from(data, (value) => whenPrompted(wire, value)), of(true)).pipe(exchange(wire, name));

/** Waits for the next handshake, and answers it with the command, if there is one. */
export const instruct = (wire: Wire, command?: number): Observable<Handshake> =>
  steps<Handshake>(function* () {
    const handshake = yield* step(
      listen(wire, wire.policy.timeout + GREETING_WAIT).pipe(
        fixed(HANDSHAKE.size + CRC.size),
        verified(CRC),
        map(decodedBy(HANDSHAKE)),
      ),
    );
    for (const value of command === undefined ? [] : littleEndian(command, 2)) yield* step(whenPrompted(wire, value));
    return handshake;
  }).pipe(exchange(wire, 'The handshake'));

export const receiveMeasurement = (wire: Wire): Observable<Uint8Array> =>
  listen(wire).pipe(fixed(SENSE_SIZE + CRC.size), verified(CRC), exchange(wire, 'Reading the sensors'));

/** Opens the line, and gives the first command, if there is one. */
export function* begin(wire: Wire, command?: number): Script<Handshake> {
  yield* step(openLine(wire));
  return yield* step(instruct(wire, command).pipe(resyncAndRetry(wire)));
}
