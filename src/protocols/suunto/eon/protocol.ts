import { concat, concatMap, defer, filter, of, take, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  bytes,
  confirmed,
  exchange,
  fixed,
  listen,
  preview,
  protocolError,
  request,
  resyncAndRetry,
  send,
  sum8,
  untilQuiet,
  verified,
  type Progress,
  type Wire,
} from '../../../driver/index.js';
import { MEMORY_SIZE } from './layout.js';

export const COMMAND = { memory: 0x50, name: 0x4e, interval: 0x54 } as const;
export const NAME_SIZE = 20;
/** More than a modem's reply or a burst of noise. */
const CONVINCING_SIZE = MEMORY_SIZE / 4;

/** Extra bytes shift the whole memory, and one such answer in 256 would pass its checksum. */
function followedBySilence(wire: Wire): MonoTypeOperatorFunction<Uint8Array> {
  const unlessMore = (answer: Uint8Array): Observable<Uint8Array> =>
    defer(() => {
      if (wire.unread.length === 0) return of(answer);
      throw protocolError(`the memory is followed by more bytes (${preview(wire.unread.peek())})`);
    });
  return (answers) =>
    answers.pipe(
      take(1),
      concatMap((answer) => concat(untilQuiet(wire, wire.policy.quiet), unlessMore(answer))),
    );
}

/** An exchange of its own, so that a transfer which breaks off later is not blamed on the wrong device. */
const beginTransfer = (wire: Wire): Observable<unknown> =>
  request(wire, [COMMAND.memory]).pipe(
    filter(({ length }) => length >= CONVINCING_SIZE),
    exchange(wire, 'Asking for the memory'),
  );

const receiveMemory = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  listen(wire).pipe(
    tap(({ length }) => progress.report(length, MEMORY_SIZE + sum8.size)),
    fixed(MEMORY_SIZE + sum8.size),
    followedBySilence(wire),
    verified(sum8),
    exchange(wire, 'Reading the memory'),
  );

export const readMemory = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  beginTransfer(wire).pipe(
    concatMap(() => receiveMemory(wire, progress)),
    confirmed(wire),
    resyncAndRetry(wire),
  );

export const sendName = (wire: Wire, name: Uint8Array): Observable<never> =>
  send(wire, bytes(COMMAND.name, name, new Uint8Array(NAME_SIZE - name.length)));

export const sendInterval = (wire: Wire, seconds: number): Observable<never> => send(wire, [COMMAND.interval, seconds]);
