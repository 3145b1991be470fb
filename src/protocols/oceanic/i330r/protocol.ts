import { concatMap, map, of, pipe, takeWhile, tap, toArray } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  answering, bytes, confirmed, crc16ccitt, exchange, followUp, hexNumber, isFilled, joinBytes, landmark, lastOf,
  littleEndian, lockstep, packets, protocolError, request, resyncAndRetry, sameBytes, sized, verified, type BytesLike,
  type Checksum, type Memory, type Wire
} from '../../../driver/index.js';
import { COMMAND, decode, encode, FLAG, isLast, STATUS, type Packet } from './packet.js';
import { ACCESS_CODE_SIZE } from './secrets.js';

const ID_SIZE = 16;
export const TABLE_SIZE = 256;
export const TABLE_CRC: Checksum = crc16ccitt('be');

const READ_SIZE = 4096;
const ARGUMENT_SIZE = 9;

interface Call {
  command: number;
  flag?: number;
  payload: BytesLike;
  /** The status that means success. */
  awaits?: number;
  ask?: typeof request;
}

interface Answer {
  status: number;
  parts: Uint8Array[];
}

const argument = (...values: (number | BytesLike)[]): Uint8Array =>
  bytes(...values, new Uint8Array(ARGUMENT_SIZE)).subarray(0, ARGUMENT_SIZE);

const statusOf = ({ payload }: Packet): number => payload[0] ?? 0;

/** Both halves of an offer have one command, but only the first is answered with `ready`. */
function isStale(packet: Packet | undefined, { command, awaits }: Call): boolean {
  if (!packet) return false;
  if (packet.command !== command) return true;
  if (awaits === STATUS.ready) return !isLast(packet) || statusOf(packet) === STATUS.done;
  return isLast(packet) && statusOf(packet) === STATUS.ready;
}

/** Its errors quote no payload, which could be an access code. */
function answerTo(wire: Wire, call: Call): Observable<Answer> {
  const { command, flag = FLAG.request, payload, ask = request } = call;
  return ask(wire, encode(flag, command, payload)).pipe(
    packets(),
    answering(wire, (data) => !isStale(decode(data), call)),
    map((data, index) => {
      const packet = decode(data);
      if (!packet) throw protocolError(`a packet of ${data.length} bytes has a wrong start, length or checksum`);
      if (packet.command !== command) throw protocolError(`a packet is for the command ${hexNumber(packet.command)}`);
      if (index > READ_SIZE) throw protocolError('the answer does not end');
      return packet;
    }),
    takeWhile((packet) => !isLast(packet), true),
    toArray(),
    map((all) => ({ status: statusOf(lastOf(all)!), parts: all.slice(0, -1).map((packet) => packet.payload) })),
  );
}

const requiring = (...statuses: number[]): MonoTypeOperatorFunction<Answer> =>
  tap(({ status }) => {
    if (!statuses.includes(status)) throw protocolError(`expected the status ${statuses[0]} but got ${status}`);
  });

/** Announces a secret, and sends it once the device is ready. */
function offer(
  wire: Wire,
  name: string,
  command: number,
  secret: Uint8Array,
  check: MonoTypeOperatorFunction<Answer>,
): Observable<Answer> {
  return answerTo(wire, { command, payload: argument(), awaits: STATUS.ready }).pipe(
    requiring(STATUS.ready, STATUS.denied),
    concatMap((first) =>
      first.status === STATUS.denied
        ? of(first)
        : answerTo(wire, { command, flag: FLAG.data, payload: secret, ask: followUp }),
    ),
    check,
    exchange(wire, name),
    resyncAndRetry(wire),
  );
}

/** Tells whether the device took it. One that is denied, or all zeros, makes the device show a PIN. */
export const offerCode = (wire: Wire, code: Uint8Array): Observable<boolean> =>
  offer(wire, 'Asking for access', COMMAND.offerCode, code, requiring(STATUS.done, STATUS.denied)).pipe(
    map(({ status }) => status === STATUS.done),
  );

const withWholeCode: MonoTypeOperatorFunction<Answer> = tap(({ status, parts }) => {
  const { length } = joinBytes(parts);
  if (status === STATUS.done && length !== ACCESS_CODE_SIZE)
    throw protocolError(`expected an access code of ${ACCESS_CODE_SIZE} bytes but got ${length}`);
});

/** Gives a new access code, or nothing for a wrong PIN. */
export const offerPin = (wire: Wire, digits: Uint8Array): Observable<Uint8Array | undefined> =>
  offer(wire, 'Sending the PIN', COMMAND.offerPin, digits, withWholeCode).pipe(
    map(({ status, parts }) => (status === STATUS.done ? joinBytes(parts) : undefined)),
  );

export const sendPassword = (wire: Wire, password: BytesLike): Observable<unknown> =>
  answerTo(wire, { command: COMMAND.password, payload: argument(password), awaits: STATUS.ready }).pipe(
    requiring(STATUS.ready),
    exchange(wire, 'Unlocking the memory'),
    resyncAndRetry(wire),
  );

const askForData = (
  wire: Wire,
  name: string,
  call: Call,
  check: MonoTypeOperatorFunction<Uint8Array>,
  onParts?: (parts: Uint8Array[]) => void,
): Observable<Uint8Array> =>
  answerTo(wire, call).pipe(
    requiring(STATUS.done),
    tap(({ parts }) => onParts?.(parts)),
    map(({ parts }) => joinBytes(parts)),
    check,
    lockstep(wire, call.command),
    exchange(wire, name),
  );

const warningIfOver = (wire: Wire, size: number): MonoTypeOperatorFunction<Uint8Array> =>
  tap(({ length }) => {
    if (length > size) wire.warn('unknown-device', `${wire.step} gave ${length - size} more bytes than are known`);
  });

/** Gives the device's id. */
export const wake = (wire: Wire): Observable<Uint8Array> =>
  askForData(
    wire,
    'Waking the device',
    { command: COMMAND.wake, payload: argument(0, 0, 0, 0, 0x0c) },
    sized(ID_SIZE, Infinity),
  ).pipe(confirmed(wire), resyncAndRetry(wire), warningIfOver(wire, ID_SIZE));

const soundTable: MonoTypeOperatorFunction<Uint8Array> = pipe(sized(TABLE_SIZE, Infinity), verified(TABLE_CRC));

export const readCalibration = (wire: Wire): Observable<Uint8Array> =>
  askForData(
    wire,
    'Reading the calibration',
    { command: COMMAND.calibration, payload: argument(0, 0, 0, 0, 0, 1) },
    soundTable,
  ).pipe(landmark(wire), resyncAndRetry(wire), warningIfOver(wire, TABLE_SIZE - TABLE_CRC.size));

export const readFlashMap = (wire: Wire): Observable<Uint8Array> =>
  askForData(wire, 'Reading the flash map', { command: COMMAND.flashMap, payload: argument() }, soundTable).pipe(
    resyncAndRetry(wire),
    warningIfOver(wire, TABLE_SIZE - TABLE_CRC.size),
  );

/** Packets have no numbers, so a doubled one that makes up for a lost one leaves the length right. Blank ones repeat anyway. */
const repeatsPacket = (parts: Uint8Array[]): boolean =>
  parts.some((part, place) => place > 0 && sameBytes(part, parts[place - 1]!) && !isFilled(part, part[0]!));

export const flashOf = (wire: Wire, size: number): Memory => ({
  wire,
  size,
  packetSize: READ_SIZE,
  read(address, length) {
    const payload = argument(littleEndian(address, 4), littleEndian(length, 4));
    const call = { command: COMMAND.readFlash, flag: FLAG.none, payload };
    let latest: Uint8Array[] = [];
    return askForData(
      wire,
      `Reading the memory at ${hexNumber(address)}`,
      call,
      sized(length),
      (parts) => (latest = parts),
    ).pipe(confirmed(wire, { afterFault: () => repeatsPacket(latest) }), resyncAndRetry(wire));
  },
});
