import { concat, concatMap, defer, filter, map, of, take, tap, type Observable } from 'rxjs';
import {
  bytes, confirmed, exchange, fixed, lastOf, listen, request, resyncAndRetry, sameBytes, send, sum8, untilQuiet,
  verified, withChecksum, type Progress, type Wire
} from '../../../driver/index.js';
import { isPadding } from '../common/padding.js';
import { MEMORY_SIZE } from './layout.js';

export const COMMAND = { memory: 0x50, name: 0x4e, interval: 0x54 } as const;
export const NAME_SIZE = 20;
/** More than a modem's reply or a burst of noise. */
const CONVINCING_SIZE = MEMORY_SIZE / 4;

const memoryIn = (reading: Uint8Array): Uint8Array => reading.slice(0, MEMORY_SIZE);

/**
 * Extra bytes shift the memory, and one such answer in 256 passes its checksum. They also push the true sum out behind
 * it, which is seldom like padding, unless blank memory has taken its place.
 */
function signOfShift(reading: Uint8Array): string | undefined {
  const surplus = reading.subarray(MEMORY_SIZE);
  const sum = lastOf(withChecksum(sum8, memoryIn(reading)));
  return isPadding(surplus) && surplus[0] !== sum ? undefined : 'the memory is followed by more bytes';
}

/** An exchange of its own, so that a transfer which breaks off later is not blamed on the wrong device. */
const beginTransfer = (wire: Wire): Observable<unknown> =>
  request(wire, [COMMAND.memory]).pipe(
    filter(({ length }) => length >= CONVINCING_SIZE),
    exchange(wire, 'Asking for the memory'),
  );

/** Gives the memory, and whatever follows its checksum. */
const receiveMemory = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  listen(wire).pipe(
    tap(({ length }) => progress.report(length, MEMORY_SIZE + sum8.size)),
    fixed(MEMORY_SIZE + sum8.size),
    take(1),
    verified(sum8),
    concatMap((memory) =>
      concat(
        untilQuiet(wire, wire.policy.quiet),
        defer(() => of(bytes(memory, wire.unread.take()))),
      ),
    ),
    exchange(wire, 'Reading the memory'),
  );

export const readMemory = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  beginTransfer(wire).pipe(
    concatMap(() => receiveMemory(wire, progress)),
    confirmed(wire, { flaw: signOfShift, agree: (first, second) => sameBytes(memoryIn(first), memoryIn(second)) }),
    resyncAndRetry(wire),
    map(memoryIn),
  );

export const sendName = (wire: Wire, name: Uint8Array): Observable<never> =>
  send(wire, bytes(COMMAND.name, name, new Uint8Array(NAME_SIZE - name.length)));

export const sendInterval = (wire: Wire, seconds: number): Observable<never> => send(wire, [COMMAND.interval, seconds]);
