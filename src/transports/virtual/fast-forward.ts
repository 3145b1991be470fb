import {
  asyncScheduler, VirtualTimeScheduler, type SchedulerAction, type SchedulerLike, type Subscription
} from 'rxjs';

class FastForward extends VirtualTimeScheduler {
  #isDue = false;

  override schedule<T>(work: (this: SchedulerAction<T>, state?: T) => void, delay?: number, state?: T): Subscription {
    if (!this.#isDue) {
      this.#isDue = true;
      asyncScheduler.schedule(() => {
        this.flush();
        this.#isDue = false;
      });
    }
    return super.schedule(work, delay, state);
  }
}

/** Virtual time that runs by itself, as fast as it can, from `start` (in milliseconds since 1970). */
export function fastForward(start = Date.now()): SchedulerLike {
  const scheduler = new FastForward();
  scheduler.frame = start;
  return scheduler;
}
