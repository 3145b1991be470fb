import { concat, defer, type Observable } from 'rxjs';
import { pause, prepareLine, u16le, type ClockTime, type Progress, type Wire } from '../../../driver/index.js';
import type { LogbookFormat } from './logbook.js';

/** What the cable and BLE each do in a way of their own. */
export interface Dialect {
  readVersion(wire: Wire): Observable<Uint8Array>;
  readLogbook(wire: Wire, format: LogbookFormat, progress: Progress): Observable<Uint8Array>;
  /** It is not retried. The dive that comes has yet to be checked against the logbook. */
  readDive(wire: Wire, number: number, progress: Progress): Observable<Uint8Array>;
  setClock(wire: Wire, now: () => ClockTime): Observable<unknown>;
  exit(wire: Wire): Observable<unknown>;
}

export const BAUD_RATE = 115_200;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { clear: 'rts' }, { clear: 'dtr' }, { pause: 100 }, { purge: 'both' });

/** Most commands fail unless a pause comes first. What arrives during it answers none of them. */
export function afterPause<T>(wire: Wire, ms: number, command: () => Observable<T>): Observable<T> {
  return concat(
    pause(wire, ms),
    defer(() => {
      wire.discardUnread();
      return command();
    }),
  );
}

/** The logbook and each dive come as a transfer: a length, the content, and padding up to a whole block. */
export const TRANSFER = { lengthSize: 2, maxLength: 0xffff, blockSize: 512 } as const;

export const paddedSize = (length: number): number =>
  Math.ceil((TRANSFER.lengthSize + length) / TRANSFER.blockSize) * TRANSFER.blockSize;

/** The size of the transfer that starts with these bytes. */
export const announcedSize = (start: Uint8Array): number =>
  paddedSize(start.length < TRANSFER.lengthSize ? 0 : u16le(start, 0));

export const contentOf = (transfer: Uint8Array): Uint8Array =>
  transfer.subarray(TRANSFER.lengthSize, TRANSFER.lengthSize + u16le(transfer, 0));
