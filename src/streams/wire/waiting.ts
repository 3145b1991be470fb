import { defer, first, of, retry, throwError, timeout, type Observable } from 'rxjs';
import type { ByteQueue } from '../bytes/byte-queue.js';
import { DiveStreamError, hasCode } from '../errors.js';
import type { WaitingEvent } from '../events.js';
import { listen } from './exchange.js';
import type { Wire } from './wire.js';

/** How many milliseconds the user has to start a transfer, unless the wire's time-out is longer still. */
export const PATIENCE = 10 * 60_000;

/** A silence this long goes into the trace, as in libdivecomputer's. A replay moves on by it, or finds its log ended. */
const NOTED_SILENCE = 3000;

/**
 * Emits `waiting`, and then the unread bytes once the user has started the transfer on the device. `hasBegun` sees them
 * each time that they grow, and may take what comes ahead of the transfer.
 *
 * Keep it outside any `exchange`, which would run on after it is unsubscribed from.
 */
export function untilStarted(
  wire: Wire,
  emit: (event: WaitingEvent) => void,
  hasBegun: (unread: ByteQueue) => boolean = () => true,
): Observable<ByteQueue> {
  const patience = Math.max(PATIENCE, wire.policy.timeout);
  const giveUp = (): never => {
    throw new DiveStreamError('timeout', `No transfer was started within ${Math.round(patience / 60_000)} minutes`, {
      hint: 'Try again, and start the transfer on the device.',
    });
  };
  const ifOnlySilent = (error: unknown): Observable<unknown> =>
    hasCode(error, 'timeout') && !wire.broken ? of(error) : throwError(() => error);
  return defer(() => {
    emit({ type: 'waiting' });
    return listen(wire, NOTED_SILENCE).pipe(
      retry({ delay: ifOnlySilent }),
      first((unread) => hasBegun(unread)),
      timeout({ first: patience, scheduler: wire.scheduler, with: giveUp }),
    );
  });
}
