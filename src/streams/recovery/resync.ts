import {
  catchError, concat, debounceTime, defer, EMPTY, filter, identity, ignoreElements, interval, map, merge, startWith,
  take, tap, toArray, type MonoTypeOperatorFunction, type Observable
} from 'rxjs';
import { preview, sameBytes } from '../bytes/bytes.js';
import { confirmed } from './confirmation.js';
import { hasCode, protocolError, type DiveStreamError } from '../errors.js';
import { purge } from '../wire/line.js';
import { step, steps } from '../scripts/steps.js';
import type { Wire } from '../wire/wire.js';

/** A line that is still busy after this many milliseconds carries something other than a late answer. */
const LONGEST_DRAIN = 5000;

export const isRetryable = (error: unknown): error is DiveStreamError => hasCode(error, 'timeout', 'protocol');

/**
 * Completes once nothing has arrived for `ms`. It fails if that takes more than a few seconds, or with `streamSize`,
 * however long it takes, once more bytes than that have come.
 */
export function untilQuiet(wire: Wire, ms: number, streamSize = 0): Observable<never> {
  const { longestDrain = LONGEST_DRAIN } = wire.policy;
  const neverQuiet = (): never => {
    throw protocolError(`The line does not go quiet: ${wire.quoted(wire.unread.peek())}`);
  };
  const overdue = interval(ms + longestDrain, wire.scheduler).pipe(
    filter(() => wire.unread.length >= streamSize),
    map(neverQuiet),
  );
  const quiet = wire.arrivals.pipe(startWith(wire.unread), debounceTime(ms, wire.scheduler));
  return merge(overdue, quiet).pipe(take(1), ignoreElements());
}

/**
 * Makes this exchange the wire's landmark, and confirms it under `verify`. Use it on a request whose answer never
 * changes, or name the `steadyPart` of the answer, which alone is compared.
 */
export function landmark(
  wire: Wire,
  steadyPart: (answer: Uint8Array) => Uint8Array = identity,
): MonoTypeOperatorFunction<Uint8Array> {
  const agree = (first: Uint8Array, second: Uint8Array): boolean => sameBytes(steadyPart(first), steadyPart(second));
  return (source) =>
    source.pipe(
      confirmed(wire, { agree }),
      tap(
        (whole) => (wire.landmark = { step: wire.step, ask: source.pipe(map(steadyPart)), answer: steadyPart(whole) }),
      ),
    );
}

/** Asks for the landmark again. Answers keep their order, so once it has come, no earlier answer is still under way. */
export function probe(wire: Wire): Observable<never> {
  return defer(() => {
    const known = wire.landmark;
    if (!known) return EMPTY;
    wire.note({ type: 'probe' });
    return known.ask.pipe(
      map((answer) => {
        if (sameBytes(answer, known.answer)) return;
        throw protocolError(`The link is out of step: expected ${preview(known.answer)} but got ${preview(answer)}`);
      }),
      ignoreElements(),
    );
  });
}

/** How to wait out what is under way. */
export interface Drain {
  /** Replaces the milliseconds in the wire's policy. */
  quiet?: number;
  /** For a stream that no command stops, and that may go on for minutes: the most bytes that it can have. */
  streamSize?: () => number;
}

/** Regains step: waits until the line is quiet, drops what came, and then runs `proof`. */
export function resync(wire: Wire, proof: Observable<unknown> = probe(wire), drain: Drain = {}): Observable<never> {
  const reportStrays = (): void => {
    if (wire.unread.length > 0) wire.discarded(wire.unread.peek());
  };
  return concat(
    defer(() => untilQuiet(wire, drain.quiet ?? wire.policy.quiet, drain.streamSize?.())).pipe(
      tap({ complete: reportStrays }),
    ),
    purge(wire, 'input').pipe(tap({ subscribe: () => wire.note({ type: 'resync' }) })),
    proof.pipe(ignoreElements()),
  );
}

export interface RetryOptions extends Drain {
  /** Replaces the number in the wire's policy. */
  retries?: number;
  /** What brings the device back to a known state, in place of the probe. */
  regain?: Observable<unknown>;
}

/**
 * After a time-out or a protocol error, warns, resyncs and tries the source again. The source is one exchange, or a
 * whole dialogue where the device cannot repeat a packet. Giving up reports the first error, which is the cause.
 */
export function resyncAndRetry<T>(wire: Wire, options: RetryOptions = {}): MonoTypeOperatorFunction<T> {
  const { retries = wire.policy.retries, regain } = options;
  const recover = (source: Observable<T>, cause: DiveStreamError): Observable<T> =>
    steps<T>(function* (emit) {
      let latest = cause;
      for (let retry = 1; retry <= retries; retry++) {
        wire.tally.retries++;
        wire.warn('retry', `${latest.message}; retry ${retry} of ${retries}`);
        try {
          // In an array, since a script cannot tell a result of `undefined` from none.
          const results = yield* step(concat(resync(wire, regain, options), source).pipe(take(1), toArray()));
          return results.forEach((result) => emit(result));
        } catch (error) {
          if (!isRetryable(error)) throw error;
          latest = error;
        }
      }
      throw retries === 0 ? cause : cause.reworded(`${cause.message}, and ${retries} retries did not help`);
    });
  return (source) =>
    source.pipe(
      catchError((error: unknown) => {
        if (isRetryable(error)) return recover(source, error);
        throw error;
      }),
    );
}
