import { Observable, Subscription } from 'rxjs';

/** A dialogue, or part of one. It waits on observables with `yield* step(…)`, and calls other scripts with `yield*`. */
export type Script<Result = void> = Generator<Observable<unknown>, Result, unknown>;

/** Waits for the first value of `source`, or gives `undefined` if it completes with none. Its error is thrown here. */
export function step(source: Observable<never>): Script;
export function step<T>(source: Observable<T>): Script<T>;
export function* step(source: Observable<unknown>): Script<unknown> {
  return yield source;
}

type Resumption<T> = () => IteratorResult<Observable<unknown>, T | void>;

/**
 * Runs a script anew for each subscriber. The observable carries what the script emits, then what it returns, if
 * anything. Unsubscribing cancels the step in progress and runs the script's `finally` blocks.
 */
export function steps<T>(script: (emit: (value: T) => void) => Script<T | void>): Observable<T> {
  return new Observable<T>((subscriber) => {
    const running = script((value) => subscriber.next(value));
    let current = Subscription.EMPTY;
    let resume: Resumption<T> | undefined = () => running.next();
    let looping = false;

    // The step lets go of its source first, so that the next one starts clean.
    const settle = (outcome: Resumption<T>): void => {
      current.unsubscribe();
      resume = outcome;
      advance();
    };
    const observer = {
      next: (value: unknown) => settle(() => running.next(value)),
      error: (error: unknown) => settle(() => running.throw(error)),
      complete: () => settle(() => running.next()),
    };
    // The step's subscriber is known before it runs, so that even a step that has not paused yet can be stopped.
    const wait = (source: Observable<unknown>): void =>
      void new Observable((relay) => {
        current = relay;
        return source.subscribe(relay);
      }).subscribe(observer);

    // A loop, not recursion, so that steps which finish at once use no stack.
    const advance = (): void => {
      if (looping) return;
      looping = true;
      try {
        while (resume && !subscriber.closed) {
          const next = resume();
          resume = undefined;
          if (next.done) {
            if (next.value !== undefined) subscriber.next(next.value);
            subscriber.complete();
          } else if (!subscriber.closed) wait(next.value);
        }
      } catch (error) {
        subscriber.error(error);
      }
      looping = false;
      if (subscriber.closed) running.return();
    };

    subscriber.add(() => current.unsubscribe());
    subscriber.add(advance);
    advance();
  });
}
