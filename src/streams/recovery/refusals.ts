// For what a device may decline to do. A refusal is an `unsupported` error.
import { catchError, of, retry, throwError, type MonoTypeOperatorFunction, type OperatorFunction } from 'rxjs';
import { hasCode, type DiveStreamError } from '../errors.js';
import type { Wire } from '../wire/wire.js';

/** Gives `undefined` for a command that the device's firmware does not know. */
export function ifSupported<T>(): OperatorFunction<T, T | undefined> {
  return catchError((error: unknown) => {
    if (hasCode(error, 'unsupported')) return of(undefined);
    throw error;
  });
}

/**
 * For an exchange that the dives can be read without. If the device refuses or fails it, this warns and gives
 * `undefined`, unless the failure `isFatal`.
 */
export function dispensable<T>(
  wire: Wire,
  isFatal?: (error: DiveStreamError) => boolean,
): OperatorFunction<T, T | undefined> {
  return catchError((error: unknown) => {
    if (!hasCode(error, 'timeout', 'protocol', 'unsupported') || isFatal?.(error)) throw error;
    wire.warn('odd-device', `${error.message}; going on without it`);
    return of(undefined);
  });
}

/** For a refusal that may be a fault in disguise: it stands only if it comes a second time. */
export const unlessRefusedTwice = <T>(): MonoTypeOperatorFunction<T> =>
  retry({ count: 1, delay: (error: unknown) => (hasCode(error, 'unsupported') ? of(0) : throwError(() => error)) });
