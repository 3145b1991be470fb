import {
  asyncScheduler, catchError, concat, defer, EMPTY, ignoreElements, interval, of, startWith, Subject, switchMap, tap,
  throwError
} from 'rxjs';
import type { Observable, SchedulerLike, Subscription } from 'rxjs';
import { fromAscii, NO_BYTES, slices } from '../../streams/bytes/bytes.js';
import { setupPacket } from '../../streams/wire/control.js';
import { IDLE_TIME, type Emulator, type EmulatorPort } from '../../streams/wire/emulator.js';
import { DiveStreamError } from '../../streams/errors.js';
import { hasPackets, ofKind } from '../../streams/wire/link.js';
import type { Control, LineSettings, Link, Signal, Transport, TransportKind } from '../../streams/wire/link.js';
import { linkTransport } from '../common/link-transport.js';
import { pairingDesk, type Pairing, type PairingDesk } from '../common/pairing.js';

/** Bytes that reach the host, `delay` milliseconds later than they would have; or the end of the link. */
export type Delivery = { data: Uint8Array; delay?: number } | 'disconnect';

/** Decides what becomes of the device's answer number `index`, counted from 0 across reconnections. */
export type Fault = (answer: Uint8Array, index: number) => Delivery[];

export interface VirtualLinkOptions extends Pairing {
  /** The default is real time. */
  scheduler?: SchedulerLike;
  /** The speed of the line. The default is the emulator's own; with `Infinity` bytes take no time. */
  baudRate?: number;
  /** How many milliseconds pass before an answer begins. */
  latency?: number;
  /** The most bytes that arrive at once. The default is a USB serial adapter's 64. Packets always come whole. */
  chunkSize?: number;
  fault?: Fault;
}

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/** How long an emulated device waits for the rest of a command, in milliseconds. */
const DEVICE_PATIENCE = 500;

/** In milliseconds. Without it, an answer that is due at a whole one comes then or one later, depending on the date. */
const ROUNDING_ERROR = 0.01;

class VirtualLink implements Link {
  readonly kind: TransportKind;
  readonly name = 'emulator';
  readonly scheduler: SchedulerLike;
  readonly incoming = new Subject<Uint8Array>();
  readonly poll: Observable<never> | undefined;

  readonly #emulator: Emulator;
  readonly #port: EmulatorPort;
  readonly #options: VirtualLinkOptions;
  readonly #desk: PairingDesk;
  readonly #underWay: { due: number; data: Uint8Array | undefined }[] = [];
  #timer: Subscription | undefined;
  #hostRate: number | undefined;
  #isOpen = true;
  /** When each direction of the line will have carried all that it was given. */
  #sentBy = 0;
  #answeredBy = 0;

  constructor(
    emulator: Emulator,
    options: VirtualLinkOptions,
    carry: (answer: Uint8Array) => Delivery[],
    desk: PairingDesk,
  ) {
    this.kind = emulator.kind ?? 'serial';
    this.#desk = desk;
    this.scheduler = options.scheduler ?? asyncScheduler;
    this.#emulator = emulator;
    this.#options = options;
    this.#port = emulator.connect((answer) => carry(answer).forEach((delivery) => this.#enqueue(delivery)));
    if (!this.#port.idle) return;
    this.poll = this.incoming.pipe(
      catchError(() => EMPTY),
      startWith(NO_BYTES),
      switchMap(() => interval(IDLE_TIME, this.scheduler)),
      tap(() => this.#isOpen && this.#underWay.length === 0 && this.#port.idle!()),
      ignoreElements(),
    );
  }

  write(data: Uint8Array): Observable<never> {
    return defer(() => {
      if (!this.#isOpen) return throwError(dropped);
      const now = this.scheduler.now();
      if (now - Math.max(this.#sentBy, this.#answeredBy) > DEVICE_PATIENCE + this.#latency) this.#port.giveUp();
      this.#sentBy = Math.max(now, this.#sentBy) + this.#timeFor(data);
      if (this.kind !== 'serial' || (this.#hostRate ?? this.#rate) === this.#rate) this.#port.receive(data, now);
      return EMPTY;
    });
  }

  configure({ baudRate }: LineSettings): Observable<never> {
    return defer(() => {
      this.#hostRate = baudRate;
      return EMPTY;
    });
  }

  setSignal(signal: Signal, on: boolean): Observable<never> {
    return defer(() => {
      this.#port.signal?.(signal, on);
      return EMPTY;
    });
  }

  control(request: Control): Observable<Uint8Array> {
    const { advertisedName = '', characteristics = {} } = this.#emulator;
    if (request.type === 'vendor-request') return concat(this.write(setupPacket(request)), of(NO_BYTES));
    if (request.type === 'characteristic') return of(characteristics[request.uuid] ?? NO_BYTES);
    return this.#desk(request) ?? of(fromAscii(advertisedName));
  }

  close(): Observable<never> {
    return defer(() => {
      this.#isOpen = false;
      this.#timer?.unsubscribe();
      return EMPTY;
    });
  }

  get #rate(): number {
    return this.#port.baudRate ?? this.#emulator.baudRate;
  }

  get #latency(): number {
    return (this.#options.latency ?? 0) + (this.#emulator.latency ?? 0);
  }

  #timeFor(data: Uint8Array): number {
    return (data.length * BITS_PER_BYTE * 1000) / (this.#options.baudRate ?? this.#rate);
  }

  #enqueue(delivery: Delivery): void {
    const { chunkSize = 64 } = this.#options;
    const delay = delivery === 'disconnect' ? 0 : (delivery.delay ?? 0);
    this.#answeredBy = Math.max(this.#answeredBy, Math.max(this.#sentBy, this.scheduler.now()) + this.#latency + delay);
    if (delivery === 'disconnect') this.#underWay.push({ due: this.#answeredBy, data: undefined });
    else {
      for (const data of hasPackets(this.kind) ? [delivery.data] : slices(delivery.data, chunkSize)) {
        this.#underWay.push({ due: (this.#answeredBy += this.#timeFor(data)), data });
      }
    }
    this.#scheduleNext();
  }

  /** One timer at a time, against absolute times: the order holds, and a real timer's lateness does not add up. */
  #scheduleNext(): void {
    const [next] = this.#underWay;
    if (!next || this.#timer || !this.#isOpen) return;
    this.#timer = this.scheduler.schedule(() => this.#deliverDue(), this.#timeUntil(next.due));
  }

  #timeUntil(due: number): number {
    return Math.max(0, Math.ceil(due - this.scheduler.now() - ROUNDING_ERROR));
  }

  /** A real timer takes a millisecond at least, so all that is due comes at once. */
  #deliverDue(): void {
    const notDue = this.#underWay.findIndex(({ due }, index) => index > 0 && this.#timeUntil(due) > 0);
    const arrivals = this.#underWay.splice(0, notDue < 0 ? Infinity : notDue);
    this.#timer?.unsubscribe();
    this.#timer = undefined;
    this.#scheduleNext();
    for (const { data } of arrivals) {
      if (!this.#isOpen) return;
      this.#isOpen = data !== undefined;
      if (data) this.incoming.next(data);
      else this.incoming.error(dropped());
    }
  }
}

const dropped = (): DiveStreamError => new DiveStreamError('io', 'The link to the emulator dropped');

/** A link to an emulator, on which bytes take the time that they would on a real one. */
export function virtualLink(emulator: Emulator, options: VirtualLinkOptions = {}): Transport {
  let answers = 0;
  const carry = (data: Uint8Array): Delivery[] => options.fault?.(data, answers++) ?? [{ data }];
  const desk = pairingDesk(options);
  return ofKind(
    emulator.kind ?? 'serial',
    linkTransport(() => new VirtualLink(emulator, options, carry, desk)),
  );
}
