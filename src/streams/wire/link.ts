import type { Observable, SchedulerLike } from 'rxjs';
import type { SessionEvent } from '../events.js';

export type ByteLinkKind = 'serial' | 'bluetooth' | 'irda';
export type TransportKind = ByteLinkKind | 'ble' | 'usb' | 'usbhid';

export const TRANSPORT_KINDS: readonly TransportKind[] = ['serial', 'usbhid', 'usb', 'ble', 'bluetooth', 'irda'];

/** Whether a link of this kind keeps the boundaries of what is written and what arrives. */
export const hasPackets = (kind: TransportKind): boolean => kind === 'ble' || kind === 'usbhid' || kind === 'usb';

export interface UsbId {
  vendorId: number;
  productId: number;
}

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

/** What some kinds of link can do besides carrying the conversation. */
export type Control =
  /** BLE: the advertised name, or the PIN that the device shows, as ASCII; or the access code from an earlier pairing. */
  | { type: 'name' | 'pin' | 'access-code' }
  | { type: 'keep-access-code'; data: Uint8Array }
  | { type: 'characteristic'; uuid: string }
  /** USB: a vendor request to the device, with no data. */
  | { type: 'vendor-request'; request: number; value: number; index: number };

/** Gives a packet as a trace may hold it: with the dummies in place of a PIN or an access code. */
export type Redactor = (packet: Uint8Array, direction: 'write' | 'read') => Uint8Array;

export type Operation = 'download' | 'dump' | 'read' | 'write' | 'timesync' | 'fwupdate' | 'call';

/** What the host does or decides besides moving bytes. A recorder writes it down, and a replay keeps in step by it. */
export type Note =
  | { type: 'start'; device: string; operation: Operation }
  | { type: 'option'; name: 'verify' | 'list-first' | 'confirm-end' }
  | { type: 'fingerprint'; data: Uint8Array }
  | { type: 'not-wanted' | 'checkpoint' | 'likely-checkpoint'; key: string }
  | { type: 'silence-limit' | 'sleep'; ms: number }
  | { type: 'timed-out' }
  /** The next write means something only after the one before it. */
  | { type: 'follow-up' }
  /** The host has given up on an answer, and is regaining step. */
  | { type: 'resync' }
  /** The next write repeats an earlier request, to see that the answer is the same. */
  | { type: 'probe' }
  /** The host is about to read a range again, of which a fault has made it unsure. */
  | { type: 'reread' }
  /** The next writes are the packets of one request. */
  | { type: 'packets'; count: number }
  | { type: 'secrets'; redact: Redactor }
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
  /** Where the device sends only when it is asked to, asks it for as long as this is subscribed to. */
  readonly poll?: Observable<never>;
  /** Says, in a sentence each, what the link could not do although it goes on, such as setting a modem line. */
  readonly shortcomings?: Observable<string>;
  /** On a packet link, writes one packet. A HID packet starts with its report id. */
  write(data: Uint8Array): Observable<never>;
  /** Absent where the line is not ours to set, as on a network bridge. */
  configure?(settings: LineSettings): Observable<never>;
  setSignal?(signal: Signal, on: boolean): Observable<never>;
  purge?(direction: Direction): Observable<never>;
  /** Emits the answer, which has no bytes if the link has none to give. */
  control?(request: Control): Observable<Uint8Array>;
  note?(note: Note): void;
  /** A replay's host time at the recorded clock reading, in seconds since 1970. */
  readonly recordedHostTime?: number;
  /** Completes once the port is free. Unsubscribing from the transport closes it too, but cannot tell when. */
  close(): Observable<never>;
}

/**
 * Opens a link for each subscriber, emits it, and keeps it open until the subscriber leaves. One that tells its `kind`
 * is refused, before it is opened, for a model that lacks it.
 */
export type Transport = Observable<Link> & { readonly kind?: TransportKind };

export const ofKind = (kind: TransportKind | undefined, links: Observable<Link>): Transport =>
  Object.assign(links, { kind });
