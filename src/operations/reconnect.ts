import { catchError, concat, defer, EMPTY, filter, ignoreElements, map, Observable, of, takeUntil, timer } from 'rxjs';
import type { MonoTypeOperatorFunction, SchedulerLike } from 'rxjs';
import type { JobEvent } from '../driver/download-request.js';
import { hasCode } from '../streams/errors.js';
import { warning } from '../streams/events.js';

/** Time for a cable to be pushed back in, or a radio to come back. */
const DELAY = 2000;

export interface Reconnection {
  attempts: number;
  /** The scheduler of the last link. */
  scheduler: () => SchedulerLike | undefined;
  signal?: AbortSignal;
}

function wait({ scheduler, signal }: Reconnection): Observable<never> {
  const cancelled = new Observable<void>((subscriber) => {
    const tell = (): void => subscriber.next();
    signal?.addEventListener('abort', tell);
    return () => signal?.removeEventListener('abort', tell);
  });
  return defer(() =>
    signal?.aborted ? EMPTY : timer(DELAY, scheduler()).pipe(takeUntil(cancelled), ignoreElements()),
  );
}

/**
 * Subscribes to a download again after its link has dropped, and hides that it starts over: the device is announced
 * once, and progress goes on from where it was. Each dive that arrives renews the number of attempts.
 */
export function reconnecting(options: Reconnection): MonoTypeOperatorFunction<JobEvent> {
  return (download) =>
    defer(() => {
      let used = 0;
      let serial: number | undefined;
      let shown = -1;

      const isNews = (event: JobEvent): boolean => {
        const repeats =
          event.type === 'progress' ? event.current <= shown : event.type === 'devinfo' && event.serial === serial;
        if (event.type === 'progress') shown = Math.max(shown, event.current);
        if (event.type === 'devinfo') serial = event.serial;
        if (event.type === 'record') used = 0;
        return !repeats;
      };
      const run = (start: number): Observable<JobEvent> =>
        download.pipe(
          map((event) =>
            event.type === 'progress'
              ? { ...event, current: start + Math.floor((event.current * (event.maximum - start)) / event.maximum) }
              : event,
          ),
          filter(isNews),
          catchError((error: unknown) => {
            // Until a device has been found, a failure is not a dropped link.
            // Some tell their serial number only at the end of a transfer.
            const hasDropped =
              (serial !== undefined || shown > 0) && hasCode(error, 'io', 'timeout', 'no-device', 'no-access');
            if (!hasDropped || used >= options.attempts) throw error;
            const notice = warning(
              'reconnect',
              `${error.message}; reconnecting, attempt ${++used} of ${options.attempts}`,
            );
            return concat(of(notice), wait(options), run(shown));
          }),
        );
      return run(0);
    });
}
