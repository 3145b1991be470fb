import { Observable } from 'rxjs';

/** Lets users of one thing go one at a time, in order of arrival. */
export class Turns {
  #busy = false;
  readonly #waiting = new Set<() => void>();

  /** Runs `use` when its turn comes; it must call `done` once. The result leaves the queue, if still in it. */
  take(use: (done: () => void) => void): () => void {
    const start = (): void => {
      this.#waiting.delete(start);
      this.#busy = true;
      use(() => {
        this.#busy = false;
        const [next] = this.#waiting;
        next?.();
      });
    };
    if (this.#busy) this.#waiting.add(start);
    else start();
    return () => this.#waiting.delete(start);
  }

  /** Emits and completes when all who came earlier are done. */
  get idle(): Observable<void> {
    return new Observable((subscriber) =>
      this.take((done) => {
        done();
        subscriber.next();
        subscriber.complete();
      }),
    );
  }
}
