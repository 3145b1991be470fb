import type { Observable, SchedulerLike } from 'rxjs';
import type { SessionEvent } from './events.js';

export type TransportKind = 'serial' | 'bluetooth' | 'ble' | 'usb' | 'usbhid' | 'irda';

/** Settings that are left out are 8 data bits, no parity, 1 stop bit and no flow control. */
export interface LineSettings {
  baudRate: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: 'none' | 'odd' | 'even' | 'mark' | 'space';
  stopBits?: 1 | 1.5 | 2;
  flowControl?: 'none' | 'hardware' | 'software';
}

export type Signal = 'dtr' | 'rts' | 'break';
export type Direction = 'input' | 'output' | 'both';

export type Operation = 'download' | 'dump' | 'read';

/** What the host does or decides besides moving bytes. A recorder writes it down, and a replay keeps in step by it. */
export type Note =
  | { type: 'start'; device: string; operation: Operation }
  | { type: 'option'; name: 'verify' | 'list-first' }
  | { type: 'fingerprint'; data: Uint8Array }
  | { type: 'not-wanted' | 'checkpoint'; key: string }
  | { type: 'silence-limit' | 'sleep'; ms: number }
  | { type: 'timed-out' }
  /** The next write means something only after the one before it. */
  | { type: 'follow-up' }
  /** The next write repeats an earlier request, to see that the answer is the same. */
  | { type: 'probe' }
  | { type: 'event'; event: SessionEvent }
  | { type: 'failed'; error: unknown }
  | { type: 'stopped' };

/** An open connection to a device. Its methods act when subscribed to, and complete when done. */
export interface Link {
  readonly kind: TransportKind;
  /** The port or address, for messages and traces. */
  readonly name: string;
  /** The source of all time on this link. */
  readonly scheduler: SchedulerLike;
  /** What the device sends, as it arrives. Fails with `io` when the link drops. */
  readonly incoming: Observable<Uint8Array>;
  write(data: Uint8Array): Observable<never>;
  /** Absent where the line is not ours to set, as on a network bridge. */
  configure?(settings: LineSettings): Observable<never>;
  setSignal?(signal: Signal, on: boolean): Observable<never>;
  purge?(direction: Direction): Observable<never>;
  note?(note: Note): void;
  /** Completes once the port is free. Unsubscribing from the transport closes it too, but cannot tell when. */
  close(): Observable<never>;
}

/** Opens a link for each subscriber, emits it, and keeps it open until the subscriber leaves. */
export type Transport = Observable<Link>;
