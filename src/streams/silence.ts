import { asyncScheduler, Observable, type MonoTypeOperatorFunction, type SchedulerLike, type Subscription } from 'rxjs';
import { DiveStreamError } from './errors.js';

/** Fails with `timeout` when the source says nothing for `ms`. An answer that keeps coming may take any time. */
export function silenceLimit<T>(ms: number, scheduler: SchedulerLike = asyncScheduler): MonoTypeOperatorFunction<T> {
  return (source) =>
    new Observable((subscriber) => {
      let alarm: Subscription | undefined;
      const expire = (): void => subscriber.error(new DiveStreamError('timeout', `nothing came for ${ms} ms`));
      // Unlike RxJS's `timeout`, this sets no timer for an answer that was complete at once.
      const rearm = (): void => {
        alarm?.unsubscribe();
        if (!subscriber.closed) subscriber.add((alarm = scheduler.schedule(expire, ms)));
      };
      const subscription = source.subscribe({
        next(value) {
          subscriber.next(value);
          rearm();
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
      if (!alarm) rearm();
      return subscription;
    });
}
