import { catchError, EMPTY, type MonoTypeOperatorFunction } from 'rxjs';
import { isRetryable, type Wire } from '../../../driver/index.js';

/** For a step of the greeting that the download can do without: if it fails, the next step decides. */
export const tolerated = <T>(wire: Wire, isLineDead = (): boolean => false): MonoTypeOperatorFunction<T> =>
  catchError((error: unknown) => {
    if (!isRetryable(error) || (error.code === 'timeout' && isLineDead())) throw error;
    wire.warn('unknown-device', `${error.message}; going on without it`);
    return EMPTY;
  });
