import { catchError, concat, defer, filter, from, throwError, type MonoTypeOperatorFunction } from 'rxjs';

/** Holds back the dives of a device that sends its oldest first. They are delivered at the end, even after a failure. */
export function newestFirst<T extends { type: string }>(): MonoTypeOperatorFunction<T> {
  return (events) =>
    defer(() => {
      const records: T[] = [];
      let checkpoint: T[] = [];
      const heldBack = defer(() => from([...records.reverse(), ...checkpoint]));
      const passes = (event: T): boolean => {
        const isDive = event.type === 'record' || event.type === 'dive';
        if (isDive) records.push(event);
        if (event.type === 'checkpoint') checkpoint = [event];
        return !isDive && event.type !== 'checkpoint';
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
