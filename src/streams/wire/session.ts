import { catchError, concat, concatMap, defer, EMPTY, ignoreElements, Observable, Subscription } from 'rxjs';
import { DiveStreamError, messageOf } from '../errors.js';
import type { SessionEvent, WarningEvent } from '../events.js';
import { guardedLink, linkFailure } from './guarded-link.js';
import type { Link, Transport } from './link.js';
import { Turns } from './turns.js';
import { Wire, type RetryPolicy } from './wire.js';

export interface SessionPlan<T> {
  policy: (link: Link) => RetryPolicy;
  work: (wire: Wire) => Observable<T>;
  /** Takes leave of a device that has spoken, however the work ended. */
  goodbye?: (wire: Wire) => Observable<unknown>;
  /** Stops the work. The session fails with `cancelled` once the port is free. */
  signal?: AbortSignal;
}

const turnsByTransport = new WeakMap<Transport, Turns>();

function turnsOn(transport: Transport): Turns {
  if (!turnsByTransport.has(transport)) turnsByTransport.set(transport, new Turns());
  return turnsByTransport.get(transport)!;
}

/** Emits and completes once every operation begun on `transport` has said goodbye and freed the port. */
export const whenFree = (transport: Transport): Observable<void> => turnsOn(transport).idle;

function takeLeave(wire: Wire, goodbye: SessionPlan<unknown>['goodbye']): Observable<never> {
  const parting = wire.turns.idle.pipe(
    concatMap(() => (goodbye && wire.tally.received > 0 && !wire.broken ? goodbye(wire) : EMPTY)),
    ignoreElements(),
    catchError((error: unknown) => {
      wire.warn('goodbye', messageOf(error));
      return EMPTY;
    }),
  );
  return concat(
    parting,
    defer(() => wire.link.close()),
  );
}

/**
 * Opens a link, does the work, says goodbye and closes the link. It completes or fails only when the port is free.
 * Unsubscribing stops the work, and the rest still happens. Sessions on one transport take turns.
 */
export function session<T extends SessionEvent>(
  transport: Transport,
  plan: SessionPlan<T>,
): Observable<T | WarningEvent> {
  return new Observable((subscriber) => {
    const connection = new Subscription();
    const working = new Subscription();
    let wire: Wire | undefined;
    let endTurn: (() => void) | undefined;

    const end = (failure?: { error: unknown }): void => {
      if (working.closed) return;
      working.unsubscribe();
      const report = (outcome = failure): void => {
        connection.unsubscribe();
        endTurn?.();
        if (outcome) subscriber.error(outcome.error);
        else subscriber.complete();
      };
      if (!wire) return report();
      takeLeave(wire, plan.goodbye).subscribe({
        complete: report,
        error: (error: unknown) => report(failure ?? { error }),
      });
    };
    const fail = (error: unknown): void => {
      if (!working.closed) wire?.note({ type: 'failed', error });
      end({ error });
    };
    const stop = (failure?: { error: unknown }): void => {
      if (!working.closed) wire?.note({ type: 'stopped' });
      end(failure);
    };
    const begin = (link: Link): void => {
      const pass = (event: T | WarningEvent): void => {
        link.note?.({ type: 'event', event });
        subscriber.next(event);
      };
      const opened = (wire = new Wire(link, plan.policy(link), pass));
      opened.note({ type: 'silence-limit', ms: opened.policy.timeout });
      // The relay is tied to `working` before it runs, so that even work that never pauses can be stopped.
      new Observable<T>((relay) => {
        working.add(relay);
        return plan.work(opened).subscribe(relay);
      }).subscribe({ next: pass, error: fail, complete: () => end() });
    };
    const cancel = (): void => stop({ error: new DiveStreamError('cancelled', 'The operation was cancelled') });

    subscriber.add(() => {
      plan.signal?.removeEventListener('abort', cancel);
      stop();
    });
    if (plan.signal?.aborted) return cancel();
    plan.signal?.addEventListener('abort', cancel);
    working.add(
      turnsOn(transport).take((done) => {
        endTurn = done;
        connection.add(
          transport.subscribe({
            next: (link) => begin(guardedLink(link)),
            error: (cause: unknown) => fail(linkFailure('The transport', cause)),
            complete() {
              if (!wire) fail(new DiveStreamError('no-device', 'The transport gave no link'));
            },
          }),
        );
      }),
    );
  });
}
