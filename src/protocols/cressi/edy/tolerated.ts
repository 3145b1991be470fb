import { catchError, EMPTY, ignoreElements, pipe, type OperatorFunction } from 'rxjs';
import { isRetryable, type Wire } from '../../../driver/index.js';

/** For a step of the greeting that tells nothing: if it fails on a line that is not dead, the next step decides. */
export const tolerated = (wire: Wire): OperatorFunction<unknown, never> =>
  pipe(
    ignoreElements(),
    catchError((error: unknown) => {
      if (!isRetryable(error) || wire.tally.received === 0) throw error;
      wire.warn('unknown-device', `${error.message}; going on without it`);
      return EMPTY;
    }),
  );
