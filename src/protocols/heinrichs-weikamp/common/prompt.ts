import {
  catchError,
  concat,
  concatMap,
  defer,
  identity,
  ignoreElements,
  isObservable,
  map,
  take,
  tap,
  throwError,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import {
  afterEcho,
  confirmedAcrossPackets,
  endingWith,
  exchange,
  fixed,
  hasCode,
  landmark,
  listen,
  lockstep,
  nothingFollows,
  prepareLine,
  Progress,
  protocolError,
  request,
  resyncAndRetry,
  send,
  type ByteQueue,
  type BytesLike,
  type ClockTime,
  type Framer,
  type Wire,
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

/** A stray ready byte looks like a refusal. So nothing may follow it, and on a bad line it must come twice. */
function refusalConfirmed<T>(wire: Wire): MonoTypeOperatorFunction<T> {
  let refusals = 0;
  return catchError((error: unknown) => {
    if (!hasCode(error, 'unsupported')) throw error;
    if (wire.tally.retries > 0 && refusals++ === 0) throw protocolError(error.message);
    return nothingFollows(wire).pipe(concatMap(() => throwError(() => error)));
  });
}

function thenArgument(wire: Wire, { argument, busyFor = 0 }: Command): MonoTypeOperatorFunction<ByteQueue> {
  if (!argument) return identity;
  return (echoed) =>
    concat(
      echoed.pipe(
        take(1),
        tap(() => wire.note({ type: 'follow-up' })),
        ignoreElements(),
      ),
      isObservable(argument) ? argument : send(wire, argument),
      listen(wire, wire.policy.timeout + busyFor),
    );
}

export function command({ wire, ready, canRefuse }: Prompt, name: string, spec: Command): Observable<Uint8Array> {
  const { code, hasEcho = true, size, framer = fixed(size + 1), progress = Progress.hidden } = spec;
  return request(wire, [code]).pipe(
    hasEcho ? afterEcho([code], { refusal: canRefuse ? ready : undefined }) : identity,
    refusalConfirmed(wire),
    thenArgument(wire, spec),
    tap((unread) => progress.report(unread.length, size)),
    framer,
    endingWith(ready),
    lockstep(wire),
    exchange(wire, name),
  );
}

export const query = (device: Prompt, name: string, spec: Command): Observable<Uint8Array> =>
  command(device, name, spec).pipe(confirmedAcrossPackets(device.wire), resyncAndRetry(device.wire));

/** A command that has no answer but the ready byte, and does no harm when repeated. */
export const order = (device: Prompt, name: string, spec: Omit<Command, 'size'>): Observable<unknown> =>
  command(device, name, { ...spec, size: 0 }).pipe(resyncAndRetry(device.wire));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

/** As the landmark it also keeps a retry safe: a slot number sent out of step would be taken for a command. */
export const readIdentity = (device: Prompt, textSize: number): Observable<Uint8Array> =>
  command(device, 'Reading the identity', { code: COMMON_COMMAND.identity, size: CUSTOM_TEXT_AT + textSize }).pipe(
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

export const exit = (wire: Wire): Observable<unknown> =>
  request(wire, [COMMON_COMMAND.exit]).pipe(afterEcho([COMMON_COMMAND.exit]), exchange(wire, 'Saying goodbye'));
