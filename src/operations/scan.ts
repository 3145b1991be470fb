import { catchError, defer, filter, from, map, mergeAll, mergeMap, NEVER, of, timer } from 'rxjs';
import type { Observable } from 'rxjs';
import { identify, type Identity } from './identify.js';
import { requireCount } from '../driver/arguments.js';
import { DiveStreamError, messageOf } from '../streams/errors.js';
import type { UsbId } from '../streams/wire/link.js';
import { bleSightings } from '../transports/ble/ble.js';
import type { RadioOptions } from '../transports/ble/radio.js';
import { hidSightings, type HidOptions } from '../transports/hid/hid.js';
import type { SerialBinding } from '../transports/serial/binding.js';
import { serialSightings } from '../transports/serial/serial.js';
import type { Sighting } from '../transports/common/sighting.js';
import { usbSightings, type UsbOptions } from '../transports/usb/usb.js';

export const SCANNED_KINDS = ['serial', 'usbhid', 'usb', 'ble'] as const;
export type ScannedKind = (typeof SCANNED_KINDS)[number];

export interface ScanOptions extends RadioOptions, HidOptions, UsbOptions {
  /** The default is all of them. */
  kinds?: readonly ScannedKind[];
  /** How many milliseconds to listen for Bluetooth devices. The default is 5 seconds; with `Infinity` it goes on. */
  duration?: number;
  /** Also reports what is not known to be a dive computer. Serial ports always are, since a cable seldom tells. */
  all?: boolean;
  /** Stands in for serialport's binding, as in tests. */
  serialBinding?: SerialBinding;
}

export type FoundDevice = { type: 'device' } & Sighting & Identity;

/** One kind of link cannot be searched. The search of the others goes on. */
export interface UnavailableEvent {
  type: 'unavailable';
  kind: ScannedKind;
  error: DiveStreamError;
}

export type ScanEvent = FoundDevice | UnavailableEvent;

const isKnown = (usbId: UsbId): boolean => identify({ kind: 'usb', usbId }).candidates.length > 0;

const failureOf = (kind: ScannedKind, cause: unknown): DiveStreamError =>
  cause instanceof DiveStreamError
    ? cause
    : new DiveStreamError('io', `The search of ${kind} failed (${messageOf(cause)})`, { cause });

/** Looks for dive computers. It sends nothing to any of them. */
export function scan(options: ScanOptions = {}): Observable<ScanEvent> {
  const { kinds = SCANNED_KINDS, duration = 5000, all } = options;
  const sources: Record<ScannedKind, Observable<Sighting>> = {
    serial: defer(() => serialSightings(options.serialBinding)).pipe(mergeAll()),
    usbhid: defer(() => hidSightings(options)).pipe(mergeAll()),
    usb: defer(() => usbSightings(options, (usbId) => all || isKnown(usbId))).pipe(mergeAll()),
    ble: bleSightings(options, duration === Infinity ? NEVER : timer(duration)),
  };
  const search = (kind: ScannedKind): Observable<ScanEvent> =>
    sources[kind].pipe(
      map((sighting): FoundDevice => ({ type: 'device', ...sighting, ...identify(sighting) })),
      filter(({ candidates, unsupported }) => all || kind === 'serial' || candidates.length > 0 || !!unsupported),
      catchError((cause: unknown) => of<ScanEvent>({ type: 'unavailable', kind, error: failureOf(kind, cause) })),
    );
  return defer(() => {
    if (duration !== Infinity) requireCount('duration', duration, 0);
    const stranger = kinds.find((kind) => !SCANNED_KINDS.includes(kind));
    if (stranger) throw new DiveStreamError('unsupported', `Links of the kind "${stranger}" cannot be scanned for`);
    return from(new Set(kinds)).pipe(mergeMap(search));
  });
}
