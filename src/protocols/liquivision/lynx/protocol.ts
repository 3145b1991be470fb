import { concat, map, type Observable } from 'rxjs';
import {
  afterAck, bytes, confirmed, crc16ccitt, exchange, fixed, fromAscii, hexNumber, landmark, lockstep, prepareLine,
  request, resyncAndRetry, send, u32le, verified, type Checksum, type Memory, type Wire
} from '../../../driver/index.js';
import { MEMORY_SIZE, PAGE_SIZE, SEGMENT_SIZE } from './layout.js';

export const BAUD_RATE = 9600;
export const FRAME = { opening: [0x00, 0xb1], textSize: 12, closing: [0x0b, 0x0e] } as const;
export const COMMAND = { info: 'INFOINFOINFO', serial: 'MOREINFOMORE', finish: 'FINISHFINISH' } as const;
export const ANSWER = 0xc5;
export const ANSWER_SIZE = { info: 6, serial: 12 } as const;
export const CRC: Checksum = crc16ccitt('be');
export const WAKE_UP = { byte: 0xaa, count: 6000 } as const;

const framed = (text: string): Uint8Array => bytes(FRAME.opening, fromAscii(text), FRAME.closing);

/** An answer does not say what it answers. Hence `lockstep`. */
const ask = (wire: Wire, name: string, text: string, size: number): Observable<Uint8Array> =>
  request(wire, framed(text)).pipe(
    afterAck(ANSWER, { onNoise: wire.discarded }),
    fixed(size + CRC.size),
    lockstep(wire),
    verified(CRC),
    exchange(wire, name),
  );

const query = (wire: Wire, name: string, text: string, size: number): Observable<Uint8Array> =>
  ask(wire, name, text, size).pipe(confirmed(wire), resyncAndRetry(wire));

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { clear: 'dtr' }, { clear: 'rts' }, { pause: 100 }, { purge: 'both' });

/** Gives the model and the version of the flash. */
export const wakeAndReadInfo = (wire: Wire): Observable<Uint8Array> =>
  concat(
    send(wire, new Uint8Array(WAKE_UP.count).fill(WAKE_UP.byte)),
    ask(wire, 'Reading the model', COMMAND.info, ANSWER_SIZE.info).pipe(landmark(wire), resyncAndRetry(wire)),
  );

export const readSerial = (wire: Wire): Observable<number> =>
  query(wire, 'Reading the serial number', COMMAND.serial, ANSWER_SIZE.serial).pipe(map((answer) => u32le(answer, 0)));

function segmentCommand(address: number): string {
  const page = String(Math.floor(address / PAGE_SIZE)).padStart(3, '0');
  const segment = (address % PAGE_SIZE) / SEGMENT_SIZE;
  return `PAGE${page}${page}${segment}${segment}`;
}

export const memoryOf = (wire: Wire): Memory => ({
  wire,
  size: MEMORY_SIZE,
  packetSize: SEGMENT_SIZE,
  alignment: SEGMENT_SIZE,
  read: (address) => query(wire, `Reading the segment at ${hexNumber(address)}`, segmentCommand(address), SEGMENT_SIZE),
});

/** It has no answer. */
export const finish = (wire: Wire): Observable<never> => send(wire, framed(COMMAND.finish));
