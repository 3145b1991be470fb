import { concat, defer, EMPTY, ignoreElements, tap, timer, type Observable } from 'rxjs';
import type { Direction, LineSettings, Signal } from './link.js';
import type { Wire } from './wire.js';

export function pause(wire: Wire, ms: number): Observable<never> {
  return defer(() => {
    if (ms <= 0) return EMPTY;
    wire.note({ type: 'sleep', ms });
    return timer(ms, wire.scheduler).pipe(ignoreElements());
  });
}

/** Drops what is waiting in the link's buffers, and what has arrived but was not read. */
export function purge(wire: Wire, direction: Direction): Observable<never> {
  const dropUnread = (): void => {
    if (direction !== 'output') wire.unread.take();
  };
  return defer(() => wire.link.purge?.(direction) ?? EMPTY).pipe(tap({ complete: dropUnread }));
}

/** One thing to do to a serial line. */
export type LineStep = LineSettings | { set: Signal } | { clear: Signal } | { pause: number } | { purge: Direction };

/** Sets up a line, step by step. A link with no line of its own skips the settings and signals, but keeps the pauses. */
export function prepareLine(wire: Wire, ...sequence: LineStep[]): Observable<never> {
  const perform = (action: LineStep): Observable<never> | undefined => {
    if ('pause' in action) return pause(wire, action.pause);
    if ('purge' in action) return purge(wire, action.purge);
    if ('set' in action) return wire.link.setSignal?.(action.set, true);
    if ('clear' in action) return wire.link.setSignal?.(action.clear, false);
    if (wire.link.kind === 'serial') wire.baudRate = action.baudRate;
    return wire.link.configure?.(action);
  };
  return concat(...sequence.map((action) => defer(() => perform(action) ?? EMPTY)));
}
