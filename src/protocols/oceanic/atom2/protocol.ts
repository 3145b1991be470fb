import { concat, defer, type Observable } from 'rxjs';
import type { ByteQueue } from '../../../streams/byte-queue.js';
import { bigEndian, bytes, hexNumber, type BytesLike } from '../../../streams/bytes.js';
import { sum16le, sum8, verified, type Checksum } from '../../../streams/checksums.js';
import { exchange, request } from '../../../streams/exchange.js';
import { fixed } from '../../../streams/framers.js';
import { pause, prepareLine } from '../../../streams/line.js';
import { lockstep } from '../../../streams/lockstep.js';
import { afterAck } from '../../../streams/markers.js';
import { paged, type Memory } from '../../../streams/memory.js';
import { confirmed, landmark, resyncAndRetry } from '../../../streams/recovery.js';
import type { Wire } from '../../../streams/wire.js';
import { HIGH_PAGE_SIZE, PAGE_SIZE } from '../memory-map.js';
import type { Recognised } from './version.js';

export const ACK = 0x5a;
export const NAK = 0xa5;
export const VERSION = 0x84;
export const QUIT = [0x6a, 0x05, 0xa5, 0x00] as const;
export const READ_HIGH = 0xf6;
/** By the number of pages that they read. */
export const READ = { 1: 0xb1, 8: 0xb4, 16: 0xb8 } as const;

/** In milliseconds. */
const LONGEST_GAP = 16;

/** RTS resets the chip in the cable, which then needs a moment to draw its power from the lines. */
export const openLine = (wire: Wire, baudRate: number): Observable<never> =>
  prepareLine(
    wire,
    { baudRate },
    { set: 'dtr' },
    { clear: 'rts' },
    { pause: 100 },
    { set: 'rts' },
    { pause: 100 },
    { purge: 'both' },
  );

/** A device misses a command that follows its answer too closely, as on a fast host. Each retry widens the gap. */
const paced = (wire: Wire, command: BytesLike): Observable<ByteQueue> =>
  concat(
    defer(() => pause(wire, Math.min(wire.tally.retries, LONGEST_GAP))),
    request(wire, command),
  );

const transfer = (
  wire: Wire,
  name: string,
  command: BytesLike,
  size: number,
  checksum: Checksum,
): Observable<Uint8Array> =>
  paced(wire, command).pipe(
    afterAck(ACK, { nak: NAK }),
    fixed(size + checksum.size),
    verified(checksum),
    lockstep(wire),
    exchange(wire, name),
  );

export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  transfer(wire, 'Reading the version', [VERSION], PAGE_SIZE, sum8).pipe(landmark(wire), resyncAndRetry(wire));

export const checksumOf = ({ model, memory }: Recognised): Checksum =>
  memory.pagesPerRead === 16 || model?.hasWideSum ? sum16le : sum8;

export function memoryOn(wire: Wire, device: Recognised): Memory {
  const { size, pagesPerRead, highMemory = Infinity } = device.memory;
  const readSize = pagesPerRead * PAGE_SIZE;
  const commandFor = (address: number): Uint8Array =>
    address < highMemory
      ? bytes(READ[pagesPerRead], bigEndian(address / PAGE_SIZE, 2))
      : bytes(READ_HIGH, bigEndian((address - highMemory) / HIGH_PAGE_SIZE, 2));
  const readPage = (address: number): Observable<Uint8Array> =>
    transfer(wire, `Reading the page at ${hexNumber(address)}`, commandFor(address), readSize, checksumOf(device)).pipe(
      confirmed(wire),
      resyncAndRetry(wire),
    );
  return { size, packetSize: PAGE_SIZE, alignment: PAGE_SIZE, read: paged(readSize, readPage) };
}

/** It is acknowledged with a NAK. */
export const quit = (wire: Wire): Observable<unknown> =>
  paced(wire, QUIT).pipe(afterAck(NAK), exchange(wire, 'Saying goodbye'));
