import {
  catchError, concat, defer, identity, ignoreElements, isObservable, map, of, take, tap, type MonoTypeOperatorFunction,
  type Observable
} from 'rxjs';
import {
  afterEcho, confirmed, DiveStreamError, endingWith, exchange, fixed, hasCode, landmark, listen, lockstep, prepareLine,
  preview, Progress, protocolError, request, resyncAndRetry, sameBytes, send, type ByteQueue, type BytesLike,
  type ClockTime, type Doubts, type Framer, type Wire
} from '../../../driver/index.js';

export const BAUD_RATE = 115_200;

/** The commands that the Frog and hwOS have in common. */
export const COMMON_COMMAND = {
  fullIndex: 0x61,
  setClock: 0x62,
  customText: 0x63,
  dive: 0x66,
  identity: 0x69,
  display: 0x6e,
  downloadMode: 0xbb,
  exit: 0xff,
} as const;

export const DOWNLOAD_READY = 0x4d;
/** In the identity, behind the serial number and the firmware. */
export const CUSTOM_TEXT_AT = 4;

/** A wire to a device that waits for commands, and ends each answer with its ready byte. */
export interface Prompt {
  wire: Wire;
  ready: number;
  /** It sends the ready byte in place of the echo for a command that it does not know. */
  canRefuse: boolean;
}

interface Command {
  code: number;
  hasEcho?: boolean;
  /** What follows the echo: bytes, or the writes and pauses that bring them. */
  argument?: BytesLike | Observable<never>;
  /** How many milliseconds the device may work on the argument, on top of the time-out. */
  busyFor?: number;
  size: number;
  /** For an answer that may be shorter than `size`. */
  framer?: Framer;
  progress?: Progress;
}

/** Stands for the ready byte in place of an echo. A stray one looks the same, so it is doubted like an answer. */
const REFUSAL = new Uint8Array(0);
const isRefusal = (answer: Uint8Array): boolean => answer === REFUSAL;

function thenArgument(
  { wire, ready }: Prompt,
  { argument, busyFor = 0 }: Command,
): MonoTypeOperatorFunction<ByteQueue> {
  if (!argument) return identity;
  return (echoed) =>
    concat(
      echoed.pipe(
        take(1),
        tap((unread) => {
          // The argument would now be taken for a command.
          if (unread.peek()[0] === ready) throw protocolError('the device has stopped waiting for the argument');
          wire.note({ type: 'follow-up' });
        }),
        ignoreElements(),
      ),
      isObservable(argument) ? argument : send(wire, argument),
      listen(wire, wire.policy.timeout + busyFor),
    );
}

function answerOrRefusal(device: Prompt, name: string, spec: Command): Observable<Uint8Array> {
  const { wire, ready, canRefuse } = device;
  const { code, hasEcho = true, size, framer = fixed(size + 1), progress = Progress.hidden } = spec;
  return request(wire, [code]).pipe(
    hasEcho ? afterEcho([code], { refusal: canRefuse ? ready : undefined }) : identity,
    thenArgument(device, spec),
    tap((unread) => progress.report(unread.length, size)),
    framer,
    endingWith(ready),
    catchError((error: unknown) => {
      if (canRefuse && hasCode(error, 'unsupported')) return of(REFUSAL);
      throw error;
    }),
    lockstep(wire, { holds: isRefusal }),
    exchange(wire, name),
  );
}

const unlessRefused = ({ ready }: Prompt, name: string): MonoTypeOperatorFunction<Uint8Array> =>
  map((answer) => {
    if (!isRefusal(answer)) return answer;
    throw new DiveStreamError('unsupported', `${name} failed: the device refused the command (${preview([ready])})`);
  });

export const command = (device: Prompt, name: string, spec: Command): Observable<Uint8Array> =>
  answerOrRefusal(device, name, spec).pipe(unlessRefused(device, name));

/** For a command that all firmware knows, where the ready byte in place of the echo can only be a stray one. */
const knownCommand = (device: Prompt, name: string, spec: Command): Observable<Uint8Array> =>
  command({ ...device, canRefuse: false }, name, spec);

export const query = (device: Prompt, name: string, spec: Command): Observable<Uint8Array> =>
  answerOrRefusal(device, name, spec).pipe(
    confirmed(device.wire, { afterFault: isRefusal }),
    unlessRefused(device, name),
    resyncAndRetry(device.wire),
  );

interface SlotReading extends Pick<Command, 'size' | 'framer' | 'progress'> {
  isListedDive: (dive: Uint8Array) => boolean;
  doubts?: Doubts;
}

/** For a slot with no dive only the ready byte comes. So it does if the slot's number is lost, and so it counts the second time. */
export function readSlot(device: Prompt, slot: number, reading: SlotReading): Observable<Uint8Array> {
  const { wire, ready } = device;
  const { isListedDive, doubts, ...spec } = reading;
  const name = `Reading the dive in slot ${slot}`;
  let refusals = 0;
  return knownCommand(device, name, { code: COMMON_COMMAND.dive, argument: [slot], ...spec }).pipe(
    catchError((error: unknown) => {
      if (!hasCode(error, 'timeout') || !sameBytes(wire.unread.peek(), [ready]) || ++refusals < 2) throw error;
      throw new DiveStreamError('unsupported', `${name} failed: only the ready byte came`);
    }),
    map((dive) => {
      if (isListedDive(dive)) return dive;
      throw protocolError(`${name} failed: its header is not the one in the list of dives`);
    }),
    confirmed(wire, doubts),
    resyncAndRetry(wire),
  );
}

/** A command that has no answer but the ready byte, and does no harm when repeated. */
export const order = (device: Prompt, name: string, spec: Omit<Command, 'size'>): Observable<unknown> =>
  command(device, name, { ...spec, size: 0 }).pipe(resyncAndRetry(device.wire));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

/** As the landmark it also keeps a retry safe: a slot number sent out of step would be taken for a command. */
export const readIdentity = (device: Prompt, textSize: number): Observable<Uint8Array> =>
  knownCommand(device, 'Reading the identity', { code: COMMON_COMMAND.identity, size: CUSTOM_TEXT_AT + textSize }).pipe(
    landmark(device.wire),
    resyncAndRetry(device.wire),
  );

export const display = (device: Prompt, text: Uint8Array): Observable<unknown> =>
  order(device, 'Showing a text', { code: COMMON_COMMAND.display, argument: text });

/** The identity holds this text, so a probe compares only what comes before it. */
export const storeText = (device: Prompt, text: Uint8Array): Observable<unknown> =>
  defer(() => {
    const { wire } = device;
    const withoutText = (answer: Uint8Array): Uint8Array => answer.subarray(0, CUSTOM_TEXT_AT);
    wire.landmark &&= {
      ...wire.landmark,
      ask: wire.landmark.ask.pipe(map(withoutText)),
      answer: withoutText(wire.landmark.answer),
    };
    return order(device, 'Setting the custom text', { code: COMMON_COMMAND.customText, argument: text });
  });

export const clockBytes = ({ year, month, day, hour, minute, second }: ClockTime): number[] => [
  hour,
  minute,
  second,
  month,
  day,
  year - 2000,
];

export const setClock = (device: Prompt, now: () => ClockTime): Observable<unknown> =>
  defer(() =>
    command(device, 'Setting the clock', { code: COMMON_COMMAND.setClock, argument: clockBytes(now()), size: 0 }),
  ).pipe(resyncAndRetry(device.wire));

export const exit = (wire: Wire, timeout?: number): Observable<unknown> =>
  concat(send(wire, [COMMON_COMMAND.exit]), listen(wire, timeout)).pipe(
    afterEcho([COMMON_COMMAND.exit]),
    exchange(wire, 'Saying goodbye'),
  );
