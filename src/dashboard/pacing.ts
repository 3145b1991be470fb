import { ignoreElements, interval, tap, timeInterval, type Observable, type VirtualTimeScheduler } from 'rxjs';

/** In milliseconds: how often virtual time moves on, and for how long it may then keep the page busy. */
const [TICK, BUDGET] = [10, 12];

/** Runs virtual time at a multiple of real time, for as long as this is subscribed. `Infinity` is as fast as can be. */
export function pacing(scheduler: VirtualTimeScheduler, speed: number): Observable<never> {
  let reached = scheduler.now();
  const advance = (elapsed: number): void => {
    reached += Math.max(1, elapsed) * speed;
    const deadline = performance.now() + BUDGET;
    while (scheduler.actions.length > 0 && performance.now() < deadline) {
      // A virtual action's delay is the moment at which it is due.
      scheduler.maxFrames = scheduler.actions[0]!.delay;
      if (scheduler.maxFrames > reached) return;
      scheduler.flush();
    }
  };
  return interval(TICK).pipe(
    timeInterval(),
    tap((tick) => advance(tick.interval)),
    ignoreElements(),
  );
}
