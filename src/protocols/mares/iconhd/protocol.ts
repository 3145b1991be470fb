import { catchError, defer, map, of, tap, throwError, type Observable } from 'rxjs';
import {
  afterAck, bytes, checkRecordSize, confirmed, endingWith, exchange, fixed, followUp, hexNumber, isRetryable, landmark,
  littleEndian, lockstep, NO_BYTES, packets, prepareLine, preview, Progress, protocolError, request, resyncAndRetry,
  sized, startsWith, step, steps, thenSend, u32le, type BytesLike, type ClockTime, type Doubts, type Wire
} from '../../../driver/index.js';

export const BAUD_RATE = 115_200;
export const ACK = 0xaa;
export const END = 0xea;
/** A command's second byte is its first with these bits flipped. */
export const CHECK_BITS = 0xa5;

export const COMMAND = {
  version: 0xc2,
  flashSize: 0xb3,
  read: 0xe7,
  openObject: 0xbf,
  evenSegment: 0xac,
  oddSegment: 0xfe,
  setTime: 0xb0,
} as const;
export const VERSION = { size: 140, nameAt: 0x46, nameSize: 16 } as const;
export const OBJECT = { request: 0x40, segmented: 0x41, inline: 0x42, openingSize: 16 } as const;

export type ObjectId = readonly [index: number, subindex: number];

export const OBJECTS = {
  model: [0x2000, 2],
  serial: [0x2000, 4],
  diveCount: [0x2008, 1],
  // The newest dive has the age 0.
  diveHeader: (age: number): ObjectId => [0x3000 + age, 2],
  diveProfile: (age: number): ObjectId => [0x3000 + age, 3],
} as const;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE, parity: 'even' }, { clear: 'dtr' }, { clear: 'rts' }, { purge: 'both' });

/**
 * On a cable the argument waits for the ACK, or the device drops bytes. Older BLE models get it at once, which saves a
 * round trip, and cut their answers anywhere. The Sirius and its successors send each answer as one packet.
 */
export type Dialect = 'cable' | 'ble' | 'whole-packets';

export const SEGMENT_SIZE: Record<Dialect, number> = { cable: 504, ble: 124, 'whole-packets': 241 };

export interface Channel {
  wire: Wire;
  dialect: Dialect;
}

interface Transfer {
  code: number;
  argument?: BytesLike;
  size: number;
  /** A segment follows up on its object, and as a whole packet may be short. */
  isSegment?: boolean;
}

function transfer({ wire, dialect }: Channel, name: string, spec: Transfer): Observable<Uint8Array> {
  const { code, argument = NO_BYTES, size, isSegment } = spec;
  const command = [code, code ^ CHECK_BITS];
  return (isSegment ? followUp : request)(wire, dialect === 'ble' ? { packets: [command, argument] } : command).pipe(
    afterAck(ACK, { onNoise: wire.discarded }),
    thenSend(wire, dialect === 'ble' ? NO_BYTES : argument),
    dialect === 'whole-packets' ? packets() : fixed(size + 1),
    endingWith(END),
    sized(isSegment ? 2 : size, size),
    lockstep(wire),
    exchange(wire, name),
  );
}

export const readVersion = (channel: Channel): Observable<Uint8Array> =>
  transfer(channel, 'Reading the version', { code: COMMAND.version, size: VERSION.size }).pipe(
    landmark(channel.wire),
    resyncAndRetry(channel.wire),
  );

/** Gives nothing if the firmware fails the question each time, while it answers the probes in between. */
export function readFlashSize(channel: Channel): Observable<number | undefined> {
  let failures = 0;
  return transfer(channel, 'Reading the flash size', { code: COMMAND.flashSize, size: 4 }).pipe(
    tap({ error: () => failures++ }),
    // It decides where the ring wraps.
    confirmed(channel.wire, { endsList: () => true }),
    resyncAndRetry(channel.wire),
    map((answer) => u32le(answer, 0)),
    catchError((error: unknown) =>
      isRetryable(error) && failures > Math.max(1, channel.wire.policy.retries)
        ? of(undefined)
        : throwError(() => error),
    ),
  );
}

const BLE_PACKET_SIZE = 20;

/** A doubled packet can make up for a lost one, and then stands twice in a row. */
function repeatsPacket(answer: Uint8Array): boolean {
  let run = 0;
  return answer.some(
    (value, at) => (run = value === answer[at + BLE_PACKET_SIZE] ? run + 1 : 0) >= BLE_PACKET_SIZE - 1,
  );
}

export const readMemory = (channel: Channel, address: number, size: number): Observable<Uint8Array> =>
  transfer(channel, `Reading ${size} bytes at ${hexNumber(address)}`, {
    code: COMMAND.read,
    argument: bytes(littleEndian(address, 4), littleEndian(size, 4)),
    size,
  }).pipe(
    confirmed(channel.wire, channel.dialect === 'ble' ? { afterFault: repeatsPacket } : undefined),
    resyncAndRetry(channel.wire),
  );

/** Segments carry only an even or odd mark, so after a fault the whole object is read again. */
export function readObject(
  channel: Channel,
  [index, subindex]: ObjectId,
  progress = Progress.hidden,
  doubts?: Doubts,
): Observable<Uint8Array> {
  const id = bytes(littleEndian(index, 2), subindex);
  const name = `Reading object ${hexNumber(index)}/${subindex}`;
  const unexpected = (answer: Uint8Array): Error =>
    protocolError(`${name} failed: unexpected answer ${preview(answer)}`);

  return steps<Uint8Array>(function* () {
    const argument = bytes(OBJECT.request, id, new Uint8Array(12));
    const opening = yield* step(
      transfer(channel, name, { code: COMMAND.openObject, argument, size: OBJECT.openingSize }),
    );
    if (startsWith(opening, bytes(OBJECT.inline, id))) return opening.subarray(4);
    if (!startsWith(opening, bytes(OBJECT.segmented, id))) throw unexpected(opening);

    const size = u32le(opening, 4);
    checkRecordSize(size);
    const data = new Uint8Array(size);
    for (let number = 0, done = 0; done < size; number++) {
      const code = number % 2 === 0 ? COMMAND.evenSegment : COMMAND.oddSegment;
      const length = Math.min(SEGMENT_SIZE[channel.dialect], size - done);
      const segment = yield* step(
        transfer(channel, `${name}, segment ${number}`, { code, size: 1 + length, isSegment: true }),
      );
      if (segment[0]! >> 4 !== number % 2) throw unexpected(segment);
      data.set(segment.subarray(1), done);
      progress.report((done += segment.length - 1), size);
    }
    return data;
  }).pipe(confirmed(channel.wire, doubts), resyncAndRetry(channel.wire));
}

export const setTime = (channel: Channel, now: () => ClockTime): Observable<unknown> =>
  defer(() =>
    transfer(channel, 'Setting the clock', {
      code: COMMAND.setTime,
      argument: littleEndian(now().wallSeconds, 4),
      size: 0,
    }),
  ).pipe(resyncAndRetry(channel.wire));
