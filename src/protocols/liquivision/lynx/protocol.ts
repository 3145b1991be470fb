import { concat, defer, map, type Observable } from 'rxjs';
import {
  afterAck,
  bytes,
  confirmed,
  crc16ccitt,
  exchange,
  fixed,
  fromAscii,
  hexNumber,
  landmark,
  listen,
  lockstep,
  prepareLine,
  request,
  resyncAndRetry,
  send,
  u32le,
  verified,
  type ByteQueue,
  type Checksum,
  type Memory,
  type Wire,
} from '../../../driver/index.js';
import { MEMORY_SIZE, PAGE_SIZE, SEGMENT_SIZE } from './layout.js';

export const BAUD_RATE = 9600;
export const FRAME = { opening: [0x00, 0xb1], textSize: 12, closing: [0x0b, 0x0e] } as const;
export const COMMAND = { info: 'INFOINFOINFO', serial: 'MOREINFOMORE', finish: 'FINISHFINISH' } as const;
export const ANSWER = 0xc5;
export const ANSWER_SIZE = { info: 6, serial: 12 } as const;
export const CRC: Checksum = crc16ccitt('be');
export const WAKE_UP = { byte: 0xaa, count: 6000 } as const;

/** In milliseconds, at ten bits to a byte. */
const WAKE_UP_TIME = (WAKE_UP.count * 10_000) / BAUD_RATE;

const framed = (text: string): Uint8Array => bytes(FRAME.opening, fromAscii(text), FRAME.closing);

/** An answer does not say what it answers. Hence `lockstep`. */
const answerTo = (wire: Wire, asked: Observable<ByteQueue>, name: string, size: number): Observable<Uint8Array> =>
  asked.pipe(afterAck(ANSWER), fixed(size + CRC.size), lockstep(wire), verified(CRC), exchange(wire, name));

const query = (wire: Wire, name: string, text: string, size: number): Observable<Uint8Array> =>
  answerTo(wire, request(wire, framed(text)), name, size).pipe(confirmed(wire), resyncAndRetry(wire));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { clear: 'dtr' }, { clear: 'rts' }, { pause: 100 }, { purge: 'both' });

/** Gives the model and the version of the flash. A write may end before its bytes are out, so the answer gets that long. */
export const wakeAndReadInfo = (wire: Wire): Observable<Uint8Array> =>
  defer(() => {
    const sentBy = wire.scheduler.now() + WAKE_UP_TIME;
    const asked = concat(
      send(wire, framed(COMMAND.info)),
      defer(() => listen(wire, wire.policy.timeout + Math.max(0, sentBy - wire.scheduler.now()))),
    );
    return concat(
      send(wire, new Uint8Array(WAKE_UP.count).fill(WAKE_UP.byte)),
      answerTo(wire, asked, 'Reading the model', ANSWER_SIZE.info).pipe(landmark(wire), resyncAndRetry(wire)),
    );
  });

export const readSerial = (wire: Wire): Observable<number> =>
  query(wire, 'Reading the serial number', COMMAND.serial, ANSWER_SIZE.serial).pipe(map((answer) => u32le(answer, 0)));

function segmentCommand(address: number): string {
  const page = String(Math.floor(address / PAGE_SIZE)).padStart(3, '0');
  const segment = (address % PAGE_SIZE) / SEGMENT_SIZE;
  return `PAGE${page}${page}${segment}${segment}`;
}

export const memoryOf = (wire: Wire): Memory => ({
  size: MEMORY_SIZE,
  packetSize: SEGMENT_SIZE,
  alignment: SEGMENT_SIZE,
  read: (address) => query(wire, `Reading the segment at ${hexNumber(address)}`, segmentCommand(address), SEGMENT_SIZE),
});

/** It has no answer. */
export const finish = (wire: Wire): Observable<never> => send(wire, framed(COMMAND.finish));
