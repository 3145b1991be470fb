import { catchError, concat, defer, filter, from, throwError, type MonoTypeOperatorFunction } from 'rxjs';
import type { JobEvent } from '../protocols/job.js';

/** Holds back the records of a device that sends its oldest first. They are delivered at the end, even after a failure. */
export function newestFirst(): MonoTypeOperatorFunction<JobEvent> {
  return (events) =>
    defer(() => {
      const records: JobEvent[] = [];
      let checkpoint: JobEvent[] = [];
      const heldBack = defer(() => from([...records.reverse(), ...checkpoint]));
      const passes = (event: JobEvent): boolean => {
        if (event.type === 'record') records.push(event);
        if (event.type === 'checkpoint') checkpoint = [event];
        return event.type !== 'record' && event.type !== 'checkpoint';
      };
      return concat(
        events.pipe(
          filter(passes),
          catchError((error: unknown) =>
            concat(
              heldBack,
              throwError(() => error),
            ),
          ),
        ),
        heldBack,
      );
    });
}
