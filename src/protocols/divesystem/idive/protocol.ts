import { catchError, concat, defer, map, of, retry, type Observable, type OperatorFunction } from 'rxjs';
import {
  answering, bytes, confirmed, crc16ccitt, DiveStreamError, exchange, field, followUp, hexNumber, knownPart, landmark,
  lastOf, littleEndian, lockstep, offsetText, pause, prepareLine, preview, protocolError, request, resyncAndRetry,
  sized, startedBy, startsWith, verified, withChecksum, type BytesLike, type ClockTime, type Doubts, type Wire
} from '../../../driver/index.js';
import { EPOCH, ZONES } from './clock.js';
import type { Generation, RecordFormat } from './generations.js';

export const BAUD_RATE = 115_200;
export const START = 0x55;
export const ACK = 0x06;
export const NAK = 0x15;
export const CRC = crc16ccitt('be');

/** What a NAK gives as its reason. */
export const REASON = {
  'unknown command': 0x10,
  'wrong length': 0x20,
  'wrong value': 0x30,
  'not supported': 0x40,
  'no dives': 0x58,
  unreadable: 0x5f,
  busy: 0x60,
} as const;
type Reason = keyof typeof REASON;
const NO_REASON = 0;

/** Fixed arguments of the two commands that need none. */
const KEY = { identity: 0xed, range: 0x8d } as const;
export const BOOTLOADER_KEY = [0xc9, 0x4b] as const;
const BUSY = { pause: 100, repeats: 9 } as const;
const KEEP_TRAVEL_ZONE = 0xff;

export interface Device {
  wire: Wire;
  generation: Generation;
}

class Refusal extends DiveStreamError {
  readonly reason: Reason | undefined;

  constructor(step: string, code: number) {
    const reason = (Object.keys(REASON) as Reason[]).find((name) => REASON[name] === code);
    super(
      reason === 'busy' || code === NO_REASON ? 'protocol' : 'unsupported',
      `${step} failed: the device refused (${reason ?? hexNumber(code)})`,
      {
        hint: reason === 'unknown command' ? 'Check the model: those of DiveSystem and Ratio differ.' : undefined,
      },
    );
    this.reason = reason;
  }
}

const isRefusal = (error: unknown, ...reasons: Reason[]): boolean =>
  error instanceof Refusal && reasons.some((reason) => reason === error.reason);

const onRefusal = <T, U>(reasons: Reason[], instead: Observable<U>): OperatorFunction<T, T | U> =>
  catchError((error: unknown) => {
    if (isRefusal(error, ...reasons)) return instead;
    throw error;
  });

export const frame = (message: Uint8Array): Uint8Array => withChecksum(CRC, bytes(START, message.length, message));

interface Command {
  code: number;
  argument: BytesLike;
  size: number;
  /** For an answer that cannot be read if it is longer. */
  maxSize?: number;
  ask?: typeof request;
}

function command(wire: Wire, name: string, spec: Command): Observable<Uint8Array> {
  const { code, argument, size, maxSize = Infinity, ask = request } = spec;
  const accepted = (message: Uint8Array): Uint8Array => {
    const [data, verdict] = [message.subarray(1, -1), lastOf(message)];
    if (verdict === NAK && data.length === 1) throw new Refusal(name, data[0]!);
    if (verdict === ACK && data.length >= size && data.length <= maxSize) return data;
    throw protocolError(`${name} failed: expected ${size} bytes and an ACK but got ${preview(message.subarray(1))}`);
  };
  // A sound device is often busy, and is in step all the while, so this calls for no warning and no probe.
  const whenBusy = (error: unknown): Observable<unknown> => {
    if (isRefusal(error, 'busy')) return concat(pause(wire, BUSY.pause), of(true));
    throw error;
  };
  return ask(wire, frame(bytes(code, argument))).pipe(
    startedBy(wire, START, { header: 2, length: field(1), trailer: CRC.size }),
    verified(CRC),
    map((whole) => whole.subarray(2)),
    sized(2, Infinity),
    answering(wire, (message) => message[0] === code),
    lockstep(wire),
    exchange(wire, name),
    map(accepted),
    retry({ count: BUSY.repeats, delay: whenBusy }),
  );
}

/** An answer does not name its dive or record, but holds a time, so one that equals the last may be a copy of it. */
const unlike = (previous: Uint8Array | undefined): Doubts => ({
  flaw: (answer) => (previous && startsWith(answer, previous) ? 'the answer is the same as the one before' : undefined),
});

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' });

export function readIdentity({ wire, generation: { commands, identitySize: size } }: Device): Observable<Uint8Array> {
  return command(wire, 'Reading the identity', { code: commands.identity, argument: [KEY.identity], size }).pipe(
    landmark(wire),
    resyncAndRetry(wire),
    knownPart(wire, size),
  );
}

/** The numbers of the oldest and the newest dive, if there are any. */
export const readRange = ({ wire, generation }: Device): Observable<Uint8Array | undefined> =>
  command(wire, 'Reading the dive numbers', { code: generation.commands.range, argument: [KEY.range], size: 4 }).pipe(
    confirmed(wire),
    resyncAndRetry(wire),
    knownPart(wire, 4),
    onRefusal(['no dives'], of(undefined)),
  );

const askHeader = ({ wire, generation }: Device, number: number): Observable<Uint8Array> =>
  command(wire, `Reading the header of dive ${number}`, {
    code: generation.commands.header,
    argument: littleEndian(number, 2),
    size: generation.headerSize,
  });

/** Also selects the dive for `readRecords`. An unreadable dive gives no header. */
export function readHeader(device: Device, number: number, previous?: Uint8Array): Observable<Uint8Array | undefined> {
  const { wire, generation } = device;
  return askHeader(device, number).pipe(
    confirmed(wire, unlike(previous)),
    resyncAndRetry(wire),
    knownPart(wire, generation.headerSize),
    onRefusal(['unreadable'], of(undefined)),
  );
}

/** Selects a dive whose header is known. */
export const select = (device: Device, number: number, header: Uint8Array): Observable<void> =>
  askHeader(device, number).pipe(
    map((found) => {
      if (!startsWith(found, header)) throw protocolError(`The header of dive ${number} is not the one read before`);
    }),
  );

interface RecordsRequest {
  format: RecordFormat;
  /** Counted from 1. */
  first: number;
  previous: Uint8Array | undefined;
  /** The probe for a retry, since it is not known that another command leaves the dive selected. */
  reselect: Observable<void>;
}

export function readRecords(
  device: Device,
  { format, first, previous, reselect }: RecordsRequest,
): Observable<Uint8Array> {
  const { wire, generation } = device;
  const size = format.size * format.perAnswer;
  return command(wire, `Reading record ${first}`, {
    code: generation.commands.records,
    argument: littleEndian(first, 2),
    size,
    maxSize: size,
    ask: followUp,
  }).pipe(confirmed(wire, unlike(previous)), resyncAndRetry(wire, { regain: reselect }));
}

/** It is not repeated, since a device that obeyed no longer knows the command. */
export const enterBootloader = (wire: Wire, code: number): Observable<unknown> =>
  command(wire, 'Starting the bootloader', { code, argument: BOOTLOADER_KEY, size: 0 });

function clockSetting({ wallSeconds, utcOffset }: ClockTime): Uint8Array {
  const [ticks, zone] = [wallSeconds - utcOffset - EPOCH, ZONES.indexOf(utcOffset)];
  if (ticks < 0) throw new DiveStreamError('invalid-argument', "This device's clock cannot be set to before 2008");
  if (zone < 0) {
    throw new DiveStreamError('invalid-argument', `This device has no time zone at UTC${offsetText(utcOffset)}`);
  }
  return bytes(littleEndian(ticks, 4), zone);
}

/** Firmware that cannot leave the travel zone alone gets the shorter command, which sets both zones. */
export function setClock(wire: Wire, code: number, now: () => ClockTime): Observable<unknown> {
  const set = (...travelZone: number[]): Observable<unknown> =>
    defer(() =>
      command(wire, 'Setting the clock', { code, argument: bytes(clockSetting(now()), travelZone), size: 0 }),
    ).pipe(resyncAndRetry(wire));
  return set(KEEP_TRAVEL_ZONE).pipe(onRefusal(['wrong length', 'wrong value'], set()));
}
