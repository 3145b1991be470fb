import { concat, concatMap, defer, filter, identity, map, of, pipe, scan, skipWhile, tap, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  afterEcho, bytes, confirmed, dispensable, exchange, landmark, listen, littleEndian, lockstep, NO_BYTES, prepareLine,
  preview, protocolError, request, resync, resyncAndRetry, sized, startingWith, u32le, untilQuiet, type BytesLike,
  type Wire
} from '../../../driver/index.js';
import { TICKS_PER_SECOND } from '../common/clock.js';
import type { Framing } from './framing.js';

export const BAUD_RATE = 57_600;

export const COMMAND = {
  model: 0x10,
  hardware: 0x11,
  firmware: 0x13,
  serial: 0x14,
  clock: 0x1a,
  hello: 0x1b,
  agree: 0x1c,
  dives: 0xc4,
  size: 0xc6,
} as const;

export const ACCEPTED = 0x01;
/** The vendor's software ends every argument in these bytes. Their meaning is not known. */
export const TRAILER = [0x10, 0x27, 0x00, 0x00] as const;
/** The size that opens the stream of dives counts its own bytes too. */
export const SIZE_OF_SIZE = 4;

/** An answer that is still not there after this many pieces will never be. */
const MOST_EMPTY_PIECES = 1024;

export interface Channel {
  wire: Wire;
  framing: Framing;
  /** Whether an exchange has failed. A stream cannot be `confirmed` dive by dive, so it needs to know. */
  hasFailed?: boolean;
}

const exchangeOn = <T>(channel: Channel, name: string): MonoTypeOperatorFunction<T> =>
  pipe(exchange(channel.wire, name), tap({ error: () => (channel.hasFailed = true) }));

const withData: MonoTypeOperatorFunction<Uint8Array> = filter((piece, index) => {
  if (index > MOST_EMPTY_PIECES) throw protocolError('the packets are empty');
  return piece.length > 0;
});

function answerTo({ wire, framing }: Channel, code: number, argument: BytesLike, size: number): Observable<Uint8Array> {
  const sent = framing.wrap(bytes(code, argument));
  return request(wire, sent).pipe(
    framing.echo ? afterEcho(framing.echo(sent)) : identity,
    framing.pieces(code, size),
    withData,
    scan((answer, piece) => bytes(answer, piece), NO_BYTES),
    skipWhile((answer) => answer.length < size),
    sized(size),
  );
}

const ask = (
  channel: Channel,
  name: string,
  code: number,
  size: number,
  argument: BytesLike = NO_BYTES,
): Observable<Uint8Array> =>
  answerTo(channel, code, argument, size).pipe(lockstep(channel.wire), exchangeOn(channel, name));

const askSerial = (channel: Channel): Observable<Uint8Array> =>
  ask(channel, 'Reading the serial number', COMMAND.serial, 4).pipe(landmark(channel.wire));

const since = (stamp: number): Uint8Array => bytes(littleEndian(stamp, 4), TRAILER);

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { purge: 'both' });

/** Its two halves get the same answer, so to `lockstep` they are one request, made twice. */
export function handshake(channel: Channel): Observable<unknown> {
  const { wire } = channel;
  const half = (code: number, argument: BytesLike): Observable<unknown> =>
    answerTo(channel, code, argument, 1).pipe(
      map((answer) => {
        if (answer[0] === ACCEPTED) return answer;
        throw protocolError(`expected ${preview([ACCEPTED])} but got ${preview(answer)}`);
      }),
      lockstep(wire),
      exchangeOn(channel, 'The handshake'),
    );
  return half(COMMAND.hello, NO_BYTES).pipe(
    concatMap(() => half(COMMAND.agree, TRAILER)),
    resyncAndRetry(wire),
  );
}

/** These come before the landmark and may well be equal, so a retry fetches the landmark early to tell them apart. */
export const readByte = (channel: Channel, what: 'model' | 'hardware' | 'firmware'): Observable<number> =>
  ask(channel, `Reading the ${what} number`, COMMAND[what], 1).pipe(
    confirmed(channel.wire),
    resyncAndRetry(channel.wire, { regain: askSerial(channel) }),
    map(([value]) => value!),
  );

/** These two only inform, so a device that answers all else may keep them to itself. That gives 0. */
export const readVersion = (channel: Channel, what: 'hardware' | 'firmware'): Observable<number> =>
  readByte(channel, what).pipe(
    dispensable(channel.wire),
    concatMap((value) => (value === undefined ? concat(resync(channel.wire, askSerial(channel)), of(0)) : of(value))),
  );

export const readSerial = (channel: Channel): Observable<number> =>
  askSerial(channel).pipe(
    resyncAndRetry(channel.wire),
    map((answer) => u32le(answer, 0)),
  );

export function readClock(channel: Channel): Observable<number> {
  const { verify, timeout } = channel.wire.policy;
  const reading = ask(channel, 'Reading the clock', COMMAND.clock, 4).pipe(map((answer) => u32le(answer, 0)));
  // A clock moves on, so `confirmed` would not do.
  const closeTo =
    (first: number) =>
    (second: number): number => {
      if (second >= first && second - first <= 1 + (TICKS_PER_SECOND * timeout) / 1000) return second;
      throw protocolError('Reading the clock failed: two readings differ');
    };
  return reading.pipe(
    concatMap((first) => (verify ? reading.pipe(map(closeTo(first))) : of(first))),
    resyncAndRetry(channel.wire),
  );
}

/** How many bytes the dives have that began after `stamp`. No other answer bears out that the log is empty. */
export const readSize = (channel: Channel, stamp: number): Observable<number> =>
  ask(channel, `Reading the size of the dives since ${stamp}`, COMMAND.size, 4, since(stamp)).pipe(
    confirmed(channel.wire, { endsList: (answer) => stamp === 0 && u32le(answer, 0) === 0 }),
    map((answer) => u32le(answer, 0)),
  );

/** Sets off the stream of those dives. */
export const requestDives = (channel: Channel, stamp: number, size: number): Observable<unknown> =>
  answerTo(channel, COMMAND.dives, since(stamp), SIZE_OF_SIZE).pipe(
    startingWith(...littleEndian(size + SIZE_OF_SIZE, SIZE_OF_SIZE)),
    exchangeOn(channel, 'Asking for the dives'),
  );

/** The next piece of a stream that has `left` bytes to go. A packet may hold more. */
export const readPiece = (channel: Channel, left: number): Observable<Uint8Array> =>
  listen(channel.wire).pipe(
    channel.framing.pieces(COMMAND.dives, left),
    withData,
    exchangeOn(channel, 'Reading the dives'),
  );

/** Listens for `ms` at the end of a stream, and tells whether more came. That is dropped. */
export function runsOn({ wire }: Channel, ms: number): Observable<boolean> {
  const dropped = defer(() => (wire.discardUnread(), of(true)));
  return timer(ms, wire.scheduler).pipe(
    concatMap(() => (wire.unread.length > 0 ? concat(untilQuiet(wire, wire.policy.quiet), dropped) : of(false))),
  );
}
