import { defer, filter, from, type MonoTypeOperatorFunction } from 'rxjs';
import { followedBy } from '../streams/scripts/followed-by.js';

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
      return events.pipe(filter(passes), followedBy(heldBack));
    });
}
