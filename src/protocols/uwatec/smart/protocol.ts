import { concatMap, identity, last, map, of, scan, take, takeWhile, timer, type Observable } from 'rxjs';
import {
  afterEcho,
  bytes,
  confirmed,
  exchange,
  landmark,
  listen,
  littleEndian,
  lockstep,
  NO_BYTES,
  prepareLine,
  preview,
  protocolError,
  request,
  resyncAndRetry,
  sized,
  startingWith,
  u32le,
  type BytesLike,
  type Wire,
} from '../../../driver/index.js';
import type { Framing } from './framing.js';
import { TICKS_PER_SECOND } from './log.js';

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

/** A short answer that takes more pieces than this will never be complete. */
const MAX_PIECES = 16;
/** How many milliseconds to listen for bytes beyond a stream's end: several connection intervals of BLE. */
const AFTER_STREAM = 300;

export interface Channel {
  wire: Wire;
  framing: Framing;
}

function answerTo({ wire, framing }: Channel, code: number, argument: BytesLike, size: number): Observable<Uint8Array> {
  const sent = framing.wrap(bytes(code, argument));
  return request(wire, sent).pipe(
    framing.echo ? afterEcho(framing.echo(sent)) : identity,
    framing.pieces(code, size),
    scan((answer, piece) => bytes(answer, piece), NO_BYTES),
    takeWhile((answer) => answer.length < size, true),
    take(MAX_PIECES),
    last(),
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
  answerTo(channel, code, argument, size).pipe(lockstep(channel.wire), exchange(channel.wire, name));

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
      exchange(wire, 'The handshake'),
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

/** How many bytes the dives have that began after `stamp`. */
export const readSize = (channel: Channel, stamp: number): Observable<number> =>
  ask(channel, `Reading the size of the dives since ${stamp}`, COMMAND.size, 4, since(stamp)).pipe(
    confirmed(channel.wire),
    map((answer) => u32le(answer, 0)),
  );

/** Sets off the stream of those dives. */
export const requestDives = (channel: Channel, stamp: number, size: number): Observable<unknown> =>
  answerTo(channel, COMMAND.dives, since(stamp), SIZE_OF_SIZE).pipe(
    startingWith(...littleEndian(size + SIZE_OF_SIZE, SIZE_OF_SIZE)),
    exchange(channel.wire, 'Asking for the dives'),
  );

/** The next piece of a stream that has `left` bytes to go. */
export const readPiece = ({ wire, framing }: Channel, left: number): Observable<Uint8Array> =>
  listen(wire).pipe(framing.pieces(COMMAND.dives, left), sized(0, left), exchange(wire, 'Reading the dives'));

/** A stream that goes on past its size had extra bytes somewhere. */
export const awaitEnd = ({ wire }: Channel): Observable<void> =>
  timer(AFTER_STREAM, wire.scheduler).pipe(
    map(() => {
      if (wire.unread.length === 0) return;
      throw protocolError(`Reading the dives failed: they are followed by more bytes (${preview(wire.unread.peek())})`);
    }),
  );
