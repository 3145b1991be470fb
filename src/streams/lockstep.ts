import { concatMap, map, of, pipe, take, timer, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import { bytes, preview, startsWith } from './bytes.js';
import { protocolError } from './errors.js';
import type { Wire } from './wire.js';

interface Accepted {
  step: string;
  answer: Uint8Array;
  /** It was asked for twice, so a second copy may be on its way. */
  mayRepeat: boolean;
  timeouts: number;
  warnings: number;
}

const lastAccepted = new WeakMap<Wire, Accepted>();

function requireNoSurplus(wire: Wire): void {
  if (wire.unread.length === 0) return;
  throw protocolError(`the answer is followed by more bytes (${preview(wire.unread.peek())})`);
}

/** Listens for as long as the device takes to begin an answer, and fails if it sends anything. */
export function nothingFollows(wire: Wire): Observable<void> {
  return timer(Math.ceil(2 * wire.latency) + 3, wire.scheduler).pipe(map(() => requireNoSurplus(wire)));
}

/** Holds the first answer, if it is in doubt, until `nothingFollows` it. */
export function alone<T>(wire: Wire, isInDoubt: (answer: T) => boolean = () => true): MonoTypeOperatorFunction<T> {
  return pipe(
    take(1),
    concatMap((answer) => (isInDoubt(answer) ? nothingFollows(wire).pipe(map(() => answer)) : of(answer))),
  );
}

const alike = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length > 0 && b.length > 0 && (startsWith(a, b) || startsWith(b, a));

/**
 * Guards a protocol whose answers do not say which request they belong to, so that a late or doubled answer cannot
 * pass for the next one. It sends nothing: an answer in doubt is held until the line has proved quiet, and one that is
 * likely stale fails, for `resyncAndRetry` to mend.
 *
 * Answers with different `label` bytes, such as the codes of their commands, are never taken for copies of each other.
 */
export function lockstep(wire: Wire, label?: number): MonoTypeOperatorFunction<Uint8Array> {
  return pipe(
    take(1),
    concatMap((data) => {
      const answer = label === undefined ? data : bytes(label, data);
      const { step, landmark, tally } = wire;
      const last = lastAccepted.get(wire);
      const askedAgain = last?.step === step;
      const isTwin = last !== undefined && !askedAgain && alike(answer, last.answer);
      const answersProbe =
        tally.retries > 0 && landmark && landmark.step !== step && startsWith(answer, landmark.answer);
      if ((isTwin && last.mayRepeat) || answersProbe) throw protocolError('got the answer to an earlier request');
      requireNoSurplus(wire);

      const accept = (): Uint8Array => {
        // A probe stands between a time-out and its retry, so it hands the doubt on.
        const timeouts = step === landmark?.step ? (last?.timeouts ?? 0) : tally.timeouts;
        const mayRepeat =
          step !== landmark?.step && (tally.timeouts > (last?.timeouts ?? 0) || (askedAgain && last.mayRepeat));
        lastAccepted.set(wire, { step, answer, mayRepeat, timeouts, warnings: tally.warnings });
        return data;
      };
      const inDoubt = isTwin || tally.warnings > (last?.warnings ?? 0);
      return inDoubt ? nothingFollows(wire).pipe(map(accept)) : of(accept());
    }),
  );
}
