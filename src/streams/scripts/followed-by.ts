import { catchError, concat, throwError, type Observable, type OperatorFunction } from 'rxjs';

/** Emits `tail` after the source, even if that fails. Its error is passed on afterwards. */
export const followedBy =
  <T, Tail>(tail: Observable<Tail>): OperatorFunction<T, T | Tail> =>
  (source) =>
    concat(
      source.pipe(
        catchError((error: unknown) =>
          concat(
            tail,
            throwError(() => error),
          ),
        ),
      ),
      tail,
    );
