import {
  concat, endWith, first, ignoreElements, map, repeat, retry, take, tap, throwError, type Observable
} from 'rxjs';
import {
  bytes, endsInChecksum, exchange, fixed, hasCode, inOneRun, joinBytes, lastOf, lengthPrefixed, listen, littleEndian,
  lockstep, pause, prepareLine, preview, Progress, protocolError, purge, request, resyncAndRetry, send, silenceLimit,
  sized, step, steps, u16le, u8, untilStarted, verified, withChecksum, xor8, type BytesLike, type ClockPair,
  type Script, type WaitingEvent, type Wire
} from '../../../driver/index.js';
import { mirrored } from '../common/mirrored.js';
import { clockOf } from './log.js';

export const BAUD_RATE = 9600;
export const TIMEOUT = 1000;
/** As they are on the wire. */
export const [ACK, NAK] = [0x60, 0xa8];
export const PACKET_SIZE = 126;
export const SEND_DIVES = 0x55;

/** A message is its length, its data and an XOR, cut into packets that each have the same again. */
const LENGTH_SIZE = 2;
export const withLength = (data: BytesLike): Uint8Array => bytes(littleEndian(data.length, LENGTH_SIZE), data);
export const packet = (data: Uint8Array): Uint8Array => mirrored(withChecksum(xor8, bytes(data.length, data)));

const PROMPTS = { count: 30, interval: 300 };
/** For the interface to notice that DTR was low. */
const RESET_TIME = 500;
/** Without it, most commands fail. */
const COMMAND_DELAY = 50;

interface Transfer {
  log: Uint8Array;
  /** The Aladin's is read when the transfer begins. */
  clock: ClockPair;
}

/** Sends NAKs until the interface speaks. The first is a matter of course. */
function prompt(wire: Wire): Observable<never> {
  const again = (error: unknown, count: number): Observable<unknown> => {
    if (!hasCode(error, 'timeout')) return throwError(() => error);
    if (count === 2) wire.warn('retry', 'The Memomouse has not greeted yet; asking again');
    return concat(purge(wire, 'input'), send(wire, [NAK])).pipe(endWith(count));
  };
  const interval = PROMPTS.interval + Math.max(0, wire.policy.timeout - TIMEOUT);
  const waitsFor = (ms: number) => (): void => wire.note({ type: 'silence-limit', ms });
  return wire.arrivals.pipe(
    silenceLimit(interval, wire.scheduler),
    retry({ count: PROMPTS.count, delay: again }),
    take(1),
    tap({ subscribe: waitsFor(interval), complete: waitsFor(wire.policy.timeout) }),
    ignoreElements(),
  );
}

/** Packets carry no number. Hence `lockstep`. */
function* nextPacket(wire: Wire, name: string, minSize: number, maxSize: number): Script<Uint8Array> {
  const length = (header: Uint8Array): number => u8(mirrored(header), 0);
  const data = yield* step(
    listen(wire).pipe(
      lengthPrefixed({ header: 1, length, trailer: xor8.size, maxSize: 1 + maxSize + xor8.size }),
      map(mirrored),
      verified(xor8),
      map((frame) => frame.subarray(1)),
      sized(minSize, maxSize),
      lockstep(wire),
      exchange(wire, name),
      resyncAndRetry(wire, { regain: send(wire, [NAK]) }),
    ),
  );
  yield* step(send(wire, [ACK]));
  return data;
}

function* nextMessage(wire: Wire, what: string, progress: Progress): Script<Uint8Array> {
  const opening = yield* nextPacket(wire, `Receiving ${what}`, LENGTH_SIZE, PACKET_SIZE);
  const size = LENGTH_SIZE + u16le(opening, 0) + xor8.size;
  const parts = [opening];
  for (let done = opening.length; done < size; done += lastOf(parts)!.length) {
    progress.report(done, size);
    // One packet may be empty, but a line of zeros must not pass for an endless run of them.
    const minSize = lastOf(parts)!.length > 0 ? 0 : 1;
    const name = `Receiving ${what} from byte ${done}`;
    parts.push(yield* nextPacket(wire, name, minSize, Math.min(PACKET_SIZE, size - done)));
  }
  const message = joinBytes(parts).subarray(0, size);
  if (!endsInChecksum(xor8, message)) throw protocolError(`Receiving ${what} failed: the whole has a wrong checksum`);
  return message.subarray(LENGTH_SIZE, -xor8.size);
}

/** Asks for the dives after `stamp`. Only a NAK shows that the command was not taken, and may be sent again. */
function askForDives(wire: Wire, stamp: number): Observable<unknown> {
  const name = 'Asking for the dives';
  const ask = request(wire, packet(withLength(bytes(SEND_DIVES, littleEndian(stamp, 4))))).pipe(
    fixed(1),
    exchange(wire, name),
  );
  return concat(purge(wire, 'input'), ask).pipe(
    repeat(1 + wire.policy.retries),
    first(([answer]) => answer !== NAK, bytes(NAK)),
    tap((answer) => {
      if (answer[0] !== ACK)
        throw protocolError(`${name} failed: expected ${preview([ACK])} but got ${preview(answer)}`);
    }),
  );
}

/** Lowering DTR ends the conversation, wherever it is. */
export const hangUp = (wire: Wire): Observable<never> => prepareLine(wire, { clear: 'dtr' });

export function receiveLog(
  wire: Wire,
  emit: (event: WaitingEvent) => void,
  progress: Progress,
  since = 0,
): Observable<Transfer> {
  const conversation = steps<Transfer>(function* () {
    yield* step(prepareLine(wire, { pause: RESET_TIME }, { set: 'dtr' }));
    yield* step(prompt(wire));
    yield* nextMessage(wire, 'the greeting', Progress.hidden);
    yield* step(pause(wire, COMMAND_DELAY));
    yield* step(askForDives(wire, since));
    yield* step(untilStarted(wire, emit));
    const { hostTime } = wire;
    const log = yield* nextMessage(wire, 'the dives', progress);
    return { log, clock: { deviceTime: clockOf(log), hostTime } };
  });
  return concat(
    prepareLine(wire, { baudRate: BAUD_RATE }, { clear: 'dtr' }, { clear: 'rts' }, { purge: 'both' }),
    conversation.pipe(resyncAndRetry(wire, { regain: hangUp(wire) })),
    // A level dive fills one packet just like the next.
  ).pipe(inOneRun(wire));
}
