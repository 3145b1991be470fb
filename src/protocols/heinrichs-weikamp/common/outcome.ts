import { catchError, type MonoTypeOperatorFunction } from 'rxjs';
import { DiveStreamError } from '../../../driver/index.js';

/** Adds to a failure what state it leaves the device in, and what to do about it. */
export const leaving = <T>(state: string, hint?: string): MonoTypeOperatorFunction<T> =>
  catchError((error: unknown) => {
    throw error instanceof DiveStreamError ? error.reworded(`${error.message}. ${state}`, hint) : error;
  });
