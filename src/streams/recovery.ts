import {
  catchError,
  concat,
  concatMap,
  debounceTime,
  defer,
  EMPTY,
  identity,
  ignoreElements,
  map,
  of,
  startWith,
  take,
  tap,
  timeout,
  type MonoTypeOperatorFunction,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import { preview, sameBytes } from './bytes.js';
import { hasCode, protocolError, type DiveStreamError } from './errors.js';
import { purge } from './line.js';
import { step, steps } from './steps.js';
import type { Wire } from './wire.js';

/** A line that is still busy after this many milliseconds carries something other than a late answer. */
const LONGEST_DRAIN = 5000;

export const isRetryable = (error: unknown): error is DiveStreamError => hasCode(error, 'timeout', 'protocol');

/** Completes once nothing has arrived for `ms`. */
export function untilQuiet(wire: Wire, ms: number): Observable<never> {
  const { longestDrain = LONGEST_DRAIN } = wire.policy;
  const neverQuiet = (): never => {
    throw protocolError(`The line does not go quiet: ${wire.quoted(wire.unread.peek())}`);
  };
  return wire.arrivals.pipe(
    startWith(wire.unread),
    debounceTime(ms, wire.scheduler),
    timeout({ first: ms + longestDrain, scheduler: wire.scheduler, with: neverQuiet }),
    take(1),
    ignoreElements(),
  );
}

/** Makes this exchange the wire's landmark, once `confirmed`. Use it on a request whose answer never changes. */
export function landmark(wire: Wire): MonoTypeOperatorFunction<Uint8Array> {
  return (ask) =>
    ask.pipe(
      confirmed(wire),
      tap((answer) => (wire.landmark = { step: wire.step, ask, answer })),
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

/** Regains step: waits until the line is quiet, drops what came, and then runs `proof`. */
export function resync(wire: Wire, proof: Observable<unknown> = probe(wire)): Observable<never> {
  const reportStrays = (): void => {
    if (wire.unread.length > 0) wire.discarded(wire.unread.peek());
  };
  return concat(
    untilQuiet(wire, wire.policy.quiet).pipe(tap({ complete: reportStrays })),
    purge(wire, 'input').pipe(tap({ subscribe: () => wire.note({ type: 'resync' }) })),
    proof.pipe(ignoreElements()),
  );
}

export interface RetryOptions {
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
    steps<T>(function* () {
      let latest = cause;
      for (let retry = 1; retry <= retries; retry++) {
        wire.tally.retries++;
        wire.warn('retry', `${latest.message}; retry ${retry} of ${retries}`);
        try {
          return yield* step(concat(resync(wire, regain), source));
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

/** Reads a second time if the first reading leaves a doubt, and fails unless both agree. */
export function confirmedIf(
  wire: Wire,
  isInDoubt: (first: Uint8Array) => boolean,
): MonoTypeOperatorFunction<Uint8Array> {
  const agreeing = (first: Uint8Array, second: Uint8Array): Uint8Array => {
    if (sameBytes(first, second)) return first;
    throw protocolError(`${wire.step} failed: two readings differ`);
  };
  return (source) =>
    source.pipe(
      concatMap((first) => (isInDoubt(first) ? source.pipe(map((second) => agreeing(first, second))) : of(first))),
    );
}

/** The same for every reading, with `verify` in the wire's policy. */
export const confirmed = (wire: Wire): MonoTypeOperatorFunction<Uint8Array> =>
  wire.policy.verify ? confirmedIf(wire, () => true) : identity;

/** Gives `undefined` for a command that the device's firmware does not know. */
export function ifSupported<T>(): OperatorFunction<T, T | undefined> {
  return catchError((error: unknown) => {
    if (hasCode(error, 'unsupported')) return of(undefined);
    throw error;
  });
}
