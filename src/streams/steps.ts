import { Observable, Subscription, take } from 'rxjs';

/** A dialogue, or part of one. It waits on observables with `yield* step(…)`, and calls other scripts with `yield*`. */
export type Script<Result = void> = Generator<Observable<unknown>, Result, unknown>;

/** Waits for the first value of `source`, or gives `undefined` if it completes with none. Its error is thrown here. */
export function step(source: Observable<never>): Script;
export function step<T>(source: Observable<T>): Script<T>;
export function* step(source: Observable<unknown>): Script<unknown> {
  return yield source;
}

/**
 * Runs a script anew for each subscriber. The observable carries what the script emits, then what it returns, if
 * anything. Unsubscribing cancels the step in progress and runs the script's `finally` blocks.
 */
export function steps<T>(script: (emit: (value: T) => void) => Script<T | void>): Observable<T> {
  return new Observable<T>((subscriber) => {
    const running = script((value) => subscriber.next(value));
    let current = Subscription.EMPTY;
    let resume: (() => IteratorResult<Observable<unknown>, T | void>) | undefined = () => running.next();
    let looping = false;
    /** The step's own subscriber, known before it runs, so that even a step that has not paused yet can be stopped. */
    let relay = Subscription.EMPTY;

    const wait = (source: Observable<unknown>): void => {
      let result: unknown;
      let outcome = (): IteratorResult<Observable<unknown>, T | void> => running.next(result);
      const relayed = new Observable((inner) => {
        relay = inner;
        return source.subscribe(inner);
      });
      current = relayed.pipe(take(1)).subscribe({
        next: (value) => (result = value),
        error: (error: unknown) => (outcome = () => running.throw(error)),
      });
      // As a finalizer, this runs once the step has let go of its source.
      current.add(() => {
        resume = outcome;
        advance();
      });
    };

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
      if (subscriber.closed) {
        current.unsubscribe();
        running.return();
      }
    };

    subscriber.add(() => relay.unsubscribe());
    subscriber.add(advance);
    advance();
  });
}
