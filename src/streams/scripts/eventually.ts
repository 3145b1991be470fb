import { defer, from, isObservable, of, take, throwIfEmpty, type Observable } from 'rxjs';
import { DiveStreamError } from '../errors.js';

/** What a caller's function may give: a value, now or later. */
export type Eventually<T> = T | PromiseLike<T> | Observable<T>;

export function awaited<T>(get: () => Eventually<T>): Observable<T> {
  return defer(() => {
    const value = get();
    if (isObservable(value)) return value;
    const isThenable = typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function';
    return isThenable ? from(value as PromiseLike<T>) : of(value as T);
  }).pipe(
    take(1),
    throwIfEmpty(() => new DiveStreamError('invalid-argument', 'An option completed without a value')),
  );
}
