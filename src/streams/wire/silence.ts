import { asyncScheduler, Observable, type MonoTypeOperatorFunction, type SchedulerLike, type Subscription } from 'rxjs';
import { DiveStreamError } from '../errors.js';

/**
 * Fails with `timeout` when the source says nothing for `ms`. An answer that keeps coming may take any time.
 * `grace` gives how many milliseconds more the first value may take.
 */
export function silenceLimit<T>(
  ms: number,
  scheduler: SchedulerLike = asyncScheduler,
  grace?: () => number,
): MonoTypeOperatorFunction<T> {
  return (source) =>
    new Observable((subscriber) => {
      let alarm: Subscription | undefined;
      /** When the source last spoke, if it has since the alarm was set. */
      let heardAt: number | undefined;
      // Unlike RxJS's `timeout`, this sets no timer for each chunk, and none for an answer that was complete at once.
      const arm = (delay: number): void => {
        alarm?.unsubscribe();
        heardAt = undefined;
        if (!subscriber.closed) subscriber.add((alarm = scheduler.schedule(ring, delay)));
      };
      const ring = (): void => {
        const left = heardAt === undefined ? 0 : Math.min(ms, heardAt + ms - scheduler.now());
        if (left > 0) arm(left);
        else subscriber.error(new DiveStreamError('timeout', `nothing came for ${ms} ms`));
      };
      const subscription = source.subscribe({
        next(value) {
          heardAt = scheduler.now();
          subscriber.next(value);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
      arm(ms + (grace?.() ?? 0));
      return subscription;
    });
}
