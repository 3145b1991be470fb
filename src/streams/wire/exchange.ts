import { catchError, concat, defer, ignoreElements, Observable, take, type MonoTypeOperatorFunction } from 'rxjs';
import type { ByteQueue } from '../bytes/byte-queue.js';
import { bytes, preview, slices, type BytesLike } from '../bytes/bytes.js';
import { hasCode } from '../errors.js';
import { silenceLimit } from './silence.js';
import type { Wire } from './wire.js';

/** Bytes, or the packets that they must go in. */
export type Outgoing = BytesLike | { packets: readonly BytesLike[] };

export function send(wire: Wire, data: Outgoing): Observable<never> {
  const { writeSize = Infinity } = wire.policy;
  const parts = 'packets' in data ? data.packets : [data];
  const writes: Observable<never>[] = [];
  for (const part of parts) for (const packet of slices(bytes(part), writeSize)) writes.push(wire.write(packet));
  if (writes.length === 1) return writes[0]!;
  return defer(() => {
    wire.note({ type: 'packets', count: writes.length });
    return concat(...writes);
  });
}

/** In milliseconds. Every time-out has room for the sending of a command. */
const SHORT_BACKLOG = 100;

/** What the device sends from here on, starting with what is unread. Fails after `timeout` ms of silence, once all is sent. */
export function listen(wire: Wire, timeout = wire.policy.timeout): Observable<ByteQueue> {
  const grace = (): number => (wire.backlog > SHORT_BACKLOG ? wire.backlog : 0);
  return wire.arrivals.pipe(
    silenceLimit(timeout, wire.scheduler, grace),
    catchError((error: unknown) => {
      if (!hasCode(error, 'timeout')) throw error;
      wire.tally.timeouts++;
      wire.trust.timedOut();
      wire.note({ type: 'timed-out' });
      if (wire.broken) throw wire.broken.error;
      const partial = wire.unread.peek();
      if (partial.length === 0) throw error;
      throw error.reworded(`the answer broke off after ${partial.length} bytes (${preview(partial)})`);
    }),
  );
}

/** Sends a command and listens for its answer, which may already arrive during the write. */
export const request = (wire: Wire, command: Outgoing): Observable<ByteQueue> =>
  concat(send(wire, command), listen(wire));

/** A `request` that means something only after the one before it, such as "next block". */
export function followUp(wire: Wire, command: Outgoing): Observable<ByteQueue> {
  return defer(() => {
    wire.note({ type: 'follow-up' });
    return request(wire, command);
  });
}

/** Sends the second part of a command, if it has one, once the device has accepted the first. */
export function thenSend(wire: Wire, argument: Outgoing): MonoTypeOperatorFunction<ByteQueue> {
  if ('length' in argument && argument.length === 0) return (accepted) => accepted;
  return (accepted) => concat(accepted.pipe(take(1), ignoreElements()), followUp(wire, argument));
}

/**
 * Makes one exchange of a request and its checks. It waits for its turn on the wire, ends at its first value, and puts
 * `step` in its errors. Once begun it runs to its end even when unsubscribed from, since a device that is left in the
 * middle of a command would misread the goodbye.
 */
export function exchange<T>(wire: Wire, step: string): MonoTypeOperatorFunction<T> {
  const named = (error: unknown): unknown =>
    hasCode(error, 'timeout', 'protocol', 'unsupported') ? error.reworded(`${step} failed: ${error.message}`) : error;
  return (source) =>
    new Observable((subscriber) =>
      wire.turns.take((done) => {
        wire.step = step;
        let report: (() => void) | undefined;
        const running = source.pipe(take(1)).subscribe({
          next(value) {
            wire.tally.answers++;
            report = () => subscriber.next(value);
          },
          error: (error: unknown) => (report = () => subscriber.error(named(error))),
        });
        // As a finalizer, this runs once the framers have stopped reading, so the next exchange starts clean.
        running.add(() => {
          done();
          report?.();
          subscriber.complete();
        });
      }),
    );
}
