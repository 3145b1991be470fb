import { defer, map, takeWhile, toArray, type Observable } from 'rxjs';
import {
  answering, confirmed, delimited, dispensable, exchange, hexNumber, joinBytes, knownPart, landmark, lockstep, Progress,
  protocolError, request, resyncAndRetry, sameBytes, sized, slices, toBcd, u16be, u8, type BytesLike, type ClockTime,
  type Reader, type Wire
} from '../../../driver/index.js';
import { commandOf, END_OF_LINE, FROM, lineOf, LONGEST_LINE, messageIn, PAYLOAD_SIZE, payloadOf } from './lines.js';

export const COMMAND = { setClock: 0x20, count: 0x40, firmware: 0x58, address: 0x5a } as const;

/** A part of a dive. The answer to `command` is its length, and lines labelled `data` follow unasked. */
export interface Bulk {
  name: string;
  command: number;
  data: number;
  lengthSize: 1 | 2;
}

export const HEADER: Bulk = { name: 'header', command: 0x41, data: 0x42, lengthSize: 1 };
export const PROFILE: Bulk = { name: 'profile', command: 0x43, data: 0x44, lengthSize: 2 };

const ADDRESS_SIZE = 6;
/** A line may be empty, so the length alone puts no end to them. */
const MOST_LINES = 0x20000;
const LENGTH: Record<Bulk['lengthSize'], Reader> = { 1: u8, 2: u16be };

/** The messages from the answer on. The radio may divide a line among packets. */
const messagesAfter = (wire: Wire, command: number, payload: BytesLike): Observable<Uint8Array> =>
  request(wire, lineOf(FROM.host, command, payload)).pipe(
    delimited(END_OF_LINE, LONGEST_LINE),
    map((line) => messageIn(FROM.device, line)),
    answering(wire, (message) => commandOf(message) === command),
  );

const ask = (wire: Wire, command: number, size: number, payload: BytesLike = [0]): Observable<Uint8Array> =>
  messagesAfter(wire, command, payload).pipe(map(payloadOf), sized(size, Infinity), knownPart(wire, size));

const readByte = (wire: Wire, name: string, command: number): Observable<number> =>
  ask(wire, command, 1).pipe(
    exchange(wire, name),
    confirmed(wire),
    resyncAndRetry(wire),
    map((answer) => u8(answer, 0)),
  );

/** Gives 0 if the device does not tell. */
export const readFirmware = (wire: Wire): Observable<number> =>
  readByte(wire, 'Reading the firmware version', COMMAND.firmware).pipe(
    dispensable(wire),
    map((value) => value ?? 0),
  );

export const countDives = (wire: Wire): Observable<number> => readByte(wire, 'Counting the dives', COMMAND.count);

export const readAddress = (wire: Wire): Observable<Uint8Array> =>
  ask(wire, COMMAND.address, ADDRESS_SIZE).pipe(
    lockstep(wire),
    exchange(wire, 'Reading the Bluetooth address'),
    landmark(wire),
    resyncAndRetry(wire),
  );

/** The length, then the payloads that make it up. */
function bulkOf(
  messages: Observable<Uint8Array>,
  { data, lengthSize }: Bulk,
  progress: Progress,
): Observable<Uint8Array> {
  return defer(() => {
    let [received, length] = [0, 0];
    const count = (message: Uint8Array, index: number): Uint8Array => {
      const payload = payloadOf(message);
      if (index === 0) {
        if (payload.length < lengthSize) throw protocolError('the answer has no length');
        length = LENGTH[lengthSize](payload, 0);
        return payload.subarray(0, lengthSize);
      }
      if (commandOf(message) !== data || index > MOST_LINES)
        throw protocolError(`expected data but got ${payload.length} bytes labelled ${hexNumber(commandOf(message))}`);
      if ((received += payload.length) > length) throw protocolError(`more came than the ${length} bytes announced`);
      progress.report(received, length);
      return payload;
    };
    return messages.pipe(
      map(count),
      takeWhile(() => received < length, true),
      toArray(),
      map(joinBytes),
    );
  });
}

const hasTwinLines = (contents: Uint8Array): boolean =>
  [...slices(contents, PAYLOAD_SIZE)].some((line, index, lines) => index > 0 && sameBytes(line, lines[index - 1]!));

/** Dives count from 1, the newest. Nothing marks the last line, so a doubled one shows only in that another follows. */
export function readBulk(wire: Wire, bulk: Bulk, number: number, progress = Progress.hidden): Observable<Uint8Array> {
  const contentsOf = (answer: Uint8Array): Uint8Array => answer.subarray(bulk.lengthSize);
  return bulkOf(messagesAfter(wire, bulk.command, [number]), bulk, progress).pipe(
    lockstep(wire, { label: bulk.command, holds: (answer) => hasTwinLines(contentsOf(answer)) }),
    exchange(wire, `Reading the ${bulk.name} of dive ${number}`),
    map(contentsOf),
    confirmed(wire, { afterFault: hasTwinLines }),
    resyncAndRetry(wire),
  );
}

export const setClock = (wire: Wire, now: () => ClockTime): Observable<unknown> =>
  defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return ask(wire, COMMAND.setClock, 1, [year - 2000, month, day, hour, minute, second].map(toBcd));
  }).pipe(exchange(wire, 'Setting the clock'), resyncAndRetry(wire));
