import type { ProgressEvent } from '../events.js';

const MAXIMUM = 10_000;

/** A stretch of an operation's progress bar. Each part of the work is given one, and need not know of the others. */
export class Progress {
  readonly #moveTo: (fraction: number) => void;
  #reached = 0;

  private constructor(moveTo: (fraction: number) => void) {
    this.#moveTo = moveTo;
  }

  /** The whole bar. It emits only when it has moved forward, so a retry cannot pull it back. */
  static bar(emit: (event: ProgressEvent) => void): Progress {
    let shown = -1;
    return new Progress((fraction) => {
      const current = Math.floor(fraction * MAXIMUM + 1e-6);
      if (current > shown) emit({ type: 'progress', current: (shown = current), maximum: MAXIMUM });
    });
  }

  /** For work that is too short to show. */
  static readonly hidden: Progress = new Progress(() => undefined);

  report(done: number, total: number): void {
    const fraction = done >= total ? 1 : done / total;
    this.#reached = Math.max(this.#reached, fraction);
    this.#moveTo(fraction);
  }

  finish(): void {
    this.report(1, 1);
  }

  /** The stretch between two points of this one, on a scale up to `total`. */
  part(from: number, to: number, total = 1): Progress {
    return new Progress((fraction) => this.report(from + fraction * (to - from), total));
  }

  /** The stretch that has not been reached yet. */
  rest(): Progress {
    return this.part(this.#reached, 1);
  }
}
