import { materialize, Subject, type ObservableNotification, type OperatorFunction } from 'rxjs';
import { step, steps, type Script } from './steps.js';

/**
 * Runs a script for each value, in order. Unlike `concatMap`, it deals with every value that is waiting before it passes
 * an error on, and however many are waiting, it uses no stack.
 */
export function oneByOne<T, R>(script: (value: T, emit: (result: R) => void) => Script): OperatorFunction<T, R> {
  return (source) =>
    steps<R>(function* (emit) {
      const waiting: ObservableNotification<T>[] = [];
      const arrived = new Subject<void>();
      const subscription = source.pipe(materialize()).subscribe((notification) => {
        waiting.push(notification);
        arrived.next();
      });
      try {
        for (;;) {
          if (waiting.length === 0) yield* step(arrived);
          for (const notification of waiting.splice(0)) {
            if (notification.kind === 'E') throw notification.error;
            if (notification.kind === 'C') return;
            yield* script(notification.value, emit);
          }
        }
      } finally {
        subscription.unsubscribe();
      }
    });
}
