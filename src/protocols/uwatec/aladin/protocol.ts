import { concat, defer, ignoreElements, map, tap, type Observable } from 'rxjs';
import {
  bytes, exchange, fixed, isFilled, listen, prepareLine, resyncAndRetry, startsWith, sum16le, untilStarted, verified,
  type ByteQueue, type Progress, type WaitingEvent, type Wire
} from '../../../driver/index.js';
import { mirrored } from '../common/mirrored.js';
import { DUMP_SIZE, PREAMBLE } from './memory.js';

export const BAUD_RATE = 19_200;

const OPENING = mirrored(bytes(PREAMBLE));
const TRANSFER_SIZE = DUMP_SIZE + sum16le.size;

interface Transfer {
  dump: Uint8Array;
  /** When it began, which is when the device read its clock. */
  hostTime: number;
}

/** Drops what comes ahead of a transfer. A resting Aladin sends zeros, so only other bytes are reported, and once. */
function openingIn(wire: Wire): (unread: ByteQueue) => boolean {
  let hasReported = false;
  return (unread) => {
    const pending = unread.peek();
    const start = pending.findIndex((_, at) => startsWith(OPENING, pending.subarray(at, at + OPENING.length)));
    const strays = unread.take(start < 0 ? pending.length : start);
    if (!hasReported && !isFilled(strays, 0)) {
      hasReported = true;
      wire.discarded(strays);
    }
    return unread.length >= OPENING.length;
  };
}

/** The host cannot ask for anything, so after a spoilt transfer it waits for the user to start another. */
export function receiveMemory(
  wire: Wire,
  emit: (event: WaitingEvent) => void,
  progress: Progress,
): Observable<Transfer> {
  const start = defer(() => untilStarted(wire, emit, openingIn(wire))).pipe(ignoreElements());
  const transfer = defer(() => {
    const { hostTime } = wire;
    return listen(wire).pipe(
      tap(({ length }) => progress.report(length, TRANSFER_SIZE)),
      fixed(TRANSFER_SIZE),
      map(mirrored),
      verified(sum16le),
      map((dump) => ({ dump, hostTime })),
      exchange(wire, 'Receiving the memory'),
    );
  });
  return concat(
    prepareLine(wire, { baudRate: BAUD_RATE }, { set: 'dtr' }, { clear: 'rts' }),
    start,
    transfer.pipe(resyncAndRetry(wire, { regain: start })),
  );
}
