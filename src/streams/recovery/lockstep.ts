import { concatMap, defer, finalize, map, of, pipe, take, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import { bytes, preview } from '../bytes/bytes.js';
import { protocolError } from '../errors.js';
import { MOST_SPARE_BYTES } from '../wire/trust.js';
import type { Wire } from '../wire/wire.js';
import { resyncAndRetry } from './resync.js';

export interface LockstepOptions {
  /** Answers with different labels, such as the codes of their commands, are never taken for copies of each other. */
  label?: number;
  /** Whether to hold this answer even on a sound line, as one that no later exchange would show to be out of step. */
  holds?: (answer: Uint8Array) => boolean;
}

/** Fails unless what follows the answer is nothing, or spare bytes that the family passes over. */
function requireOnlySpare({ unread, policy }: Wire): void {
  if (unread.length === 0 || (unread.length <= MOST_SPARE_BYTES && policy.isSpare?.(unread.peek()))) return;
  throw protocolError(`the answer is followed by more bytes (${preview(unread.peek())})`);
}

/** Listens for as long as the device takes to begin an answer, and fails if it sends one. */
const provedQuiet = (wire: Wire): Observable<void> =>
  timer(Math.ceil(2 * wire.latency) + 3, wire.scheduler).pipe(
    map(() => {
      requireOnlySpare(wire);
      wire.discardUnread();
    }),
  );

/**
 * Guards a protocol whose answers do not say which request they belong to, so that a late or doubled answer cannot
 * pass for the next one. It sends nothing: an answer in doubt is held until the line has proved quiet, and one that is
 * likely stale fails, for `resyncAndRetry` to mend. A number stands for the option `label`.
 */
export function lockstep(wire: Wire, options: number | LockstepOptions = {}): MonoTypeOperatorFunction<Uint8Array> {
  const { label, holds }: LockstepOptions = typeof options === 'number' ? { label: options } : options;
  return pipe(
    take(1),
    concatMap((data) => {
      const { step, landmark, trust, unread } = wire;
      const heard = { step, answer: label === undefined ? data : bytes(label, data) };
      const verdict = trust.judge(heard, landmark);
      if (verdict === 'stale') throw protocolError('got the answer to an earlier request');
      requireOnlySpare(wire);
      if (unread.length > 0 && trust.isHabit(unread.peek())) unread.take();

      // Spare bytes that are new may be the start of a whole answer.
      const isHeld = verdict === 'held' || unread.length > 0 || holds?.(data) === true;
      const accept = (): Uint8Array => {
        trust.accept(heard, isHeld, step === landmark?.step);
        return data;
      };
      return isHeld ? provedQuiet(wire).pipe(map(accept)) : of(accept());
    }),
  );
}

/**
 * For the reading of a range, in many exchanges under `lockstep`. Blank memory gives equal answers, and one wait behind
 * a run of them proves as much as one behind each. If a fault shows before that, the range is read again the slow way.
 */
export function inOneRun<T>(wire: Wire | undefined): MonoTypeOperatorFunction<T> {
  return (reading) =>
    defer(() => {
      if (wire?.trust.run !== 'none') return reading;
      const { trust } = wire;
      const settled = defer(() => (trust.run === 'unproven' ? provedQuiet(wire) : of(undefined)));
      const again = defer(() => (wire.note({ type: 'reread' }), reading));
      trust.run = 'opening';
      return reading.pipe(
        concatMap((value) =>
          settled.pipe(
            resyncAndRetry(wire),
            concatMap(() => (trust.run === 'spoiled' ? again : of(value))),
          ),
        ),
        finalize(() => (trust.run = 'none')),
      );
    });
}
