import { concat, concatMap, defer, EMPTY, identity, ignoreElements, map, take, tap } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  advertisedName,
  afterAck,
  alone,
  bigEndian,
  bytes,
  confirmed,
  DiveStreamError,
  exchange,
  fixed,
  followUp,
  fromAscii,
  hexNumber,
  ifSupported,
  landmark,
  lockstep,
  NO_BYTES,
  paged,
  pause,
  request,
  resyncAndRetry,
  sized,
  startingWith,
  sum16le,
  sum8,
  verified,
  withChecksum,
  type BytesLike,
  type Checksum,
  type Memory,
  type Wire,
  type WritableMemory,
} from '../../../driver/index.js';
import { ACK, NAK } from '../common/cable.js';
import { HIGH_PAGE_SIZE, PAGE_SIZE, type MemoryMap } from '../common/memory-map.js';
import { answerNumbered, FROM, packetsOf } from './ble.js';
import type { Recognised } from './version.js';

export const VERSION = 0x84;
export const HANDSHAKE = 0xe5;
export const QUIT = [0x6a, 0x05, 0xa5, 0x00] as const;
export const KEEP_ALIVE = [0x91, 0x05, 0xa5] as const;
export const WRITE = 0xb2;
export const READ_HIGH = 0xf6;
/** By the number of pages that they read. */
export const READ = { 1: 0xb1, 8: 0xb4, 16: 0xb8 } as const;

/** In milliseconds. */
const LONGEST_GAP = 16;

interface Transfer {
  command: BytesLike;
  ack?: number;
  answer?: { size: number; checksum: Checksum };
  ask?: typeof request;
}

function overCable(wire: Wire, { command, ack = ACK, answer, ask = request }: Transfer): Observable<Uint8Array> {
  const accepted = ask(wire, command).pipe(afterAck(ack, { nak: ack ^ 0xff }));
  if (!answer) return accepted.pipe(map(() => NO_BYTES));
  return accepted.pipe(fixed(answer.size + answer.checksum.size), verified(answer.checksum), lockstep(wire));
}

/** Commands are numbered by how many have succeeded, and their answers carry that number. */
function overBle(wire: Wire, { command, ack = ACK, answer, ask = request }: Transfer): Observable<Uint8Array> {
  const sequence = wire.tally.answers;
  const { size = 0, checksum } = answer ?? {};
  return ask(wire, { packets: packetsOf(bytes(command), FROM.host, sequence) }).pipe(
    answerNumbered(wire, sequence),
    map((message) => {
      if (command[0] === HANDSHAKE && message[0] === NAK)
        throw new DiveStreamError('unsupported', 'the device has no handshake');
      return message;
    }),
    startingWith(ack),
    checksum ? verified(checksum) : identity,
    // The Pro Plus X and the i770R may add stray bytes, which the sum covers.
    sized(size, Infinity),
    map((data) => data.subarray(0, size)),
  );
}

/** A device misses a command that follows its answer too closely, as on a fast host. Each retry widens the gap. */
const afterGap = (wire: Wire, spec: Transfer): Observable<Uint8Array> =>
  concat(
    defer(() => pause(wire, Math.min(wire.tally.retries, LONGEST_GAP))),
    defer(() => (wire.link.kind === 'ble' ? overBle(wire, spec) : overCable(wire, spec))),
  );

const transfer = (wire: Wire, name: string, spec: Transfer): Observable<Uint8Array> =>
  afterGap(wire, spec).pipe(exchange(wire, name));

/** Labelled answers need no probe, which would also use up the number that the retry must carry. */
const retried = <T>(wire: Wire): MonoTypeOperatorFunction<T> =>
  resyncAndRetry(wire, wire.link.kind === 'ble' ? { regain: EMPTY } : {});

export const readVersion = (wire: Wire): Observable<Uint8Array> =>
  transfer(wire, 'Reading the version', { command: [VERSION], answer: { size: PAGE_SIZE, checksum: sum8 } }).pipe(
    landmark(wire),
    retried(wire),
  );

/** Over BLE a device wants to hear the six digits of its own name, such as `FQ001124`. Some refuse, and work all the same. */
export const handshake = (wire: Wire): Observable<unknown> =>
  advertisedName(wire).pipe(
    concatMap((name = '') => {
      if (name.length < 8) {
        wire.warn('unknown-device', `The name "${name}" has no serial number, so the handshake is left out`);
        return EMPTY;
      }
      const digits = fromAscii(name.slice(2, 8)).map((code) => code - 0x30);
      const command = bytes(HANDSHAKE, withChecksum(sum8, bytes(digits, 0, 0)));
      return transfer(wire, 'The handshake', { command }).pipe(retried(wire), ifSupported());
    }),
  );

export const checksumOf = ({ model, memory }: Recognised): Checksum =>
  memory.pagesPerRead === 16 || model?.hasWideSum ? sum16le : sum8;

export function memoryOf(wire: Wire, device: Recognised): Memory {
  const { size, pagesPerRead, highMemory = Infinity } = device.memory;
  const answer = { size: pagesPerRead * PAGE_SIZE, checksum: checksumOf(device) };
  const commandFor = (address: number): Uint8Array =>
    address < highMemory
      ? bytes(READ[pagesPerRead], bigEndian(address / PAGE_SIZE, 2))
      : bytes(READ_HIGH, bigEndian((address - highMemory) / HIGH_PAGE_SIZE, 2));
  const greetsEvery = (wire.link.kind === 'ble' && device.model?.greetsEvery) || Infinity;
  let reads = 0;
  const readPage = (address: number): Observable<Uint8Array> =>
    concat(
      ++reads % greetsEvery === 0 ? concat(readVersion(wire), handshake(wire)).pipe(ignoreElements()) : EMPTY,
      transfer(wire, `Reading the page at ${hexNumber(address)}`, { command: commandFor(address), answer }).pipe(
        confirmed(wire),
        retried(wire),
      ),
    );
  return { size, packetSize: PAGE_SIZE, alignment: PAGE_SIZE, read: paged(answer.size, readPage) };
}

/**
 * Both halves are one exchange, and are repeated together: a page that is sent alone would be taken for commands,
 * and a command that follows the address for a part of the page.
 */
function writePage(wire: Wire, address: number, page: Uint8Array): Observable<unknown> {
  const addressed = afterGap(wire, { command: bytes(WRITE, bigEndian(address / PAGE_SIZE, 2)) }).pipe(
    take(1),
    // Over BLE each half has a number of its own.
    tap(() => wire.tally.answers++),
    ignoreElements(),
  );
  return concat(addressed, afterGap(wire, { command: withChecksum(sum8, page), ask: followUp })).pipe(
    // On a cable all acknowledgements look alike, so a spare one must not be left for the next page.
    alone(wire, () => wire.link.kind !== 'ble'),
    exchange(wire, `Writing the page at ${hexNumber(address)}`),
    retried(wire),
  );
}

/** No command is known that writes to the second flash chip. */
export const writableOf = (wire: Wire, { size, highMemory }: MemoryMap): WritableMemory => ({
  size: highMemory ?? size,
  packetSize: PAGE_SIZE,
  alignment: PAGE_SIZE,
  write: (address, page) => writePage(wire, address, page),
});

export const sendKeepAlive = (wire: Wire): Observable<void> =>
  transfer(wire, 'Keeping the device awake', { command: KEEP_ALIVE }).pipe(
    retried(wire),
    map(() => undefined),
  );

/** It is acknowledged with a NAK. */
export const quit = (wire: Wire): Observable<unknown> => transfer(wire, 'Saying goodbye', { command: QUIT, ack: NAK });
