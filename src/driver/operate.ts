import { catchError, defer, isObservable, throwError, type Observable } from 'rxjs';
import { requireCount } from './arguments.js';
import { driverOf, policyFor, type Model } from './family.js';
import { preview } from '../streams/bytes/bytes.js';
import { DiveStreamError, hasCode } from '../streams/errors.js';
import type { SessionEvent, WarningEvent } from '../streams/events.js';
import { hasPackets, type Operation, type Transport, type TransportKind } from '../streams/wire/link.js';
import { session } from '../streams/wire/session.js';
import type { RetryPolicy, Wire } from '../streams/wire/wire.js';

export interface OperationOptions {
  /** How many milliseconds of silence count as no answer. The default suits the family and the transport. */
  timeout?: number;
  /** How often a failed exchange is tried again. */
  retries?: number;
  /** Reads everything twice, to catch a changed byte where the protocol has no checksum. */
  verify?: boolean;
  /** Stops the operation. It then fails with `cancelled`, once the port is free. */
  signal?: AbortSignal;
}

const KIND_NAMES: Record<TransportKind, string> = {
  serial: 'a serial port',
  bluetooth: 'Bluetooth Classic',
  ble: 'Bluetooth LE',
  usb: 'USB',
  usbhid: 'USB HID',
  irda: 'IrDA',
};

/** Throws `unsupported` for a kind of link that the model lacks. One link of plain bytes can stand in for another. */
export function requireTransport({ name, transports }: Model, kind: TransportKind | undefined): void {
  if (!kind || transports.some((own) => own === kind || !(hasPackets(own) || hasPackets(kind)))) return;
  throw new DiveStreamError('unsupported', `The ${name} cannot be reached over ${KIND_NAMES[kind]}`, {
    hint: `It has ${transports.map((own) => KIND_NAMES[own]).join(' and ')}. "divestream scan" finds it.`,
  });
}

/** Windows reports a write that the device has refused, as for want of pairing, as a success. */
const PAIRING_HINT = 'A device that wants to be paired stays silent until it is: see "Pairing" in docs/setup.md.';

function silenceHint({ link: { kind }, shortcomings }: Wire, model: Model): string {
  return [
    ...shortcomings.map((sentence) => `${sentence}: try another adapter, and run "divestream doctor".`),
    ...(hasPackets(kind) ? [] : ['Check the port and the cable.']),
    model.driver.backend.hint,
    ...(kind === 'ble' ? [PAIRING_HINT] : []),
  ].join(' ');
}

/** When no exchange has ever worked, the step that failed matters less than what is on the port. */
function diagnosed(error: unknown, wire: Wire, model: Model): unknown {
  if (!hasCode(error, 'timeout', 'protocol') || wire.tally.answers > 0 || wire.broken) return error;
  if (wire.tally.received === 0) {
    return new DiveStreamError('timeout', `The ${model.name} never answered on ${wire.link.name}`, {
      hint: silenceHint(wire, model),
      cause: error,
    });
  }
  const heard = preview(wire.firstHeard);
  return new DiveStreamError(
    'protocol',
    `Something answered on ${wire.link.name} (${heard}), but not as the ${model.name} does: ${error.message}`,
    {
      hint: 'Check that this is the right model, and the right port.',
      cause: error,
    },
  );
}

/** Runs one operation of a model's backend in a session of its own. */
export function operate<T extends SessionEvent>(
  operation: Operation,
  model: Model,
  transport: Transport,
  { timeout, retries, verify, signal, confirmsEnd }: OperationOptions & Pick<RetryPolicy, 'confirmsEnd'>,
  work: (wire: Wire) => Observable<T>,
): Observable<T | WarningEvent> {
  return defer(() => {
    const { backend } = driverOf(model);
    if (!isObservable(transport)) throw new DiveStreamError('invalid-argument', 'That is not a transport');
    requireTransport(model, transport.kind);
    requireCount('timeout', timeout, 1);
    requireCount('retries', retries, 0);
    return session(transport, {
      policy({ kind }) {
        const policy = policyFor(backend, kind);
        return {
          ...policy,
          timeout: timeout ?? policy.timeout,
          retries: retries ?? policy.retries,
          verify,
          confirmsEnd,
        };
      },
      work(wire) {
        wire.note({ type: 'start', device: model.name, operation });
        if (verify) wire.note({ type: 'option', name: 'verify' });
        if (confirmsEnd) wire.note({ type: 'option', name: 'confirm-end' });
        return work(wire).pipe(catchError((error: unknown) => throwError(() => diagnosed(error, wire, model))));
      },
      goodbye: backend.goodbye && ((wire) => backend.goodbye!(wire, model)),
      signal,
    });
  });
}
