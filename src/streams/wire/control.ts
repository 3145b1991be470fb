import { concat, defer, ignoreElements, map, of, throwError, type Observable } from 'rxjs';
import type { ByteQueue } from '../bytes/byte-queue.js';
import { bytes, littleEndian, NO_BYTES, toAscii } from '../bytes/bytes.js';
import { DiveStreamError } from '../errors.js';
import { listen } from './exchange.js';
import type { Control } from './link.js';
import type { Wire } from './wire.js';

/** What a trace holds in place of the real ones, and what its replay therefore supplies. */
export const DUMMY_PIN = '123456';
export const DUMMY_ACCESS_CODE: Uint8Array = Uint8Array.from({ length: 16 }, (_, index) => index + 1);

const control = (wire: Wire, request: Control): Observable<Uint8Array> =>
  defer(() => wire.link.control?.(request) ?? of(NO_BYTES));

const textOrNothing = map((answer: Uint8Array) => toAscii(answer) || undefined);

export const advertisedName = (wire: Wire): Observable<string | undefined> =>
  control(wire, { type: 'name' }).pipe(textOrNothing);

/** Waits for the user, for as long as that takes. Gives nothing if the transport has no way to ask. */
export const askPin = (wire: Wire): Observable<string | undefined> =>
  control(wire, { type: 'pin' }).pipe(textOrNothing);

export const storedAccessCode = (wire: Wire): Observable<Uint8Array | undefined> =>
  control(wire, { type: 'access-code' }).pipe(map((code) => (code.some((value) => value !== 0) ? code : undefined)));

export const keepAccessCode = (wire: Wire, data: Uint8Array): Observable<never> =>
  control(wire, { type: 'keep-access-code', data }).pipe(ignoreElements());

export const readCharacteristic = (wire: Wire, uuid: string): Observable<Uint8Array> =>
  control(wire, { type: 'characteristic', uuid });

/** A vendor request as USB's setup packet has it, which is how traces and emulators see it. */
export const setupPacket = ({ request, value, index }: Extract<Control, { type: 'vendor-request' }>): Uint8Array =>
  bytes(0x40, request, littleEndian(value, 2), littleEndian(index, 2), 0, 0);

/** A `request` for a USB device that takes its commands as vendor requests, and answers in bulk. */
export function vendorRequest(wire: Wire, request: number, value = 0, index = 0): Observable<ByteQueue> {
  if (!wire.link.control)
    return throwError(() => new DiveStreamError('unsupported', `${wire.link.name} is not a USB link`));
  return concat(control(wire, { type: 'vendor-request', request, value, index }).pipe(ignoreElements()), listen(wire));
}
