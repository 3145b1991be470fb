import { concat, concatMap, defer, EMPTY, identity, ignoreElements, map, take, tap } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  advertisedName, afterAck, bigEndian, bytes, confirmed, dispensable, DiveStreamError, exchange, fixed, followUp,
  fromAscii, hexNumber, ifSupported, landmark, listen, lockstep, NO_BYTES, paged, pause, probe, request, resyncAndRetry,
  send, sized, startingWith, sum16le, sum8, verified, withChecksum, type ByteQueue, type BytesLike, type Checksum,
  type Wire, type WritableMemory
} from '../../../driver/index.js';
import { accepted, ACK, NAK } from '../common/cable.js';
import type { PagedMemory } from '../common/listing.js';
import { HIGH_PAGE_SIZE, PAGE_SIZE } from '../common/memory-map.js';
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
const PACKET_GAP = 20;

interface Conversation {
  /** How many commands have succeeded over BLE. Each carries that number, and so does its answer. */
  sequence: number;
  /** A device misses a command that follows its answer too closely, as on a fast host. Each retry widens this gap. */
  gap: number;
}

/** By wire, since the goodbye goes on with the count. */
const conversations = new WeakMap<Wire, Conversation>();

export function conversationOn(wire: Wire): Conversation {
  if (!conversations.has(wire)) conversations.set(wire, { sequence: 0, gap: 0 });
  return conversations.get(wire)!;
}

interface Transfer {
  command: BytesLike;
  ack?: number;
  answer?: { size: number; checksum: Checksum };
  ask?: typeof request;
}

/**
 * No padding can lie ahead of the version, so other bytes are another protocol. The VTX's first answer always lacks a byte,
 * which is not waited for as long as a slow device is.
 */
const versionOverCable = (wire: Wire): Observable<ByteQueue> =>
  concat(
    request(wire, [VERSION]).pipe(take(1), ignoreElements()),
    listen(wire, Math.ceil(wire.policy.timeout / 3)),
  ).pipe(afterAck(ACK, { nak: NAK }));

function overCable(wire: Wire, { command, ack = ACK, answer, ask = request }: Transfer): Observable<Uint8Array> {
  const data = command[0] === VERSION && answer ? versionOverCable(wire) : ask(wire, command).pipe(accepted(wire, ack));
  if (!answer) return data.pipe(map(() => NO_BYTES));
  return data.pipe(fixed(answer.size + answer.checksum.size), verified(answer.checksum), lockstep(wire));
}

function overBle(wire: Wire, { command, ack = ACK, answer, ask = request }: Transfer): Observable<Uint8Array> {
  const conversation = conversationOn(wire);
  const { sequence } = conversation;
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
    tap(() => conversation.sequence++),
  );
}

const afterGap = (wire: Wire, spec: Transfer): Observable<Uint8Array> =>
  concat(
    defer(() => pause(wire, Math.min(conversationOn(wire).gap, LONGEST_GAP))),
    defer(() => (wire.link.kind === 'ble' ? overBle(wire, spec) : overCable(wire, spec))),
  );

const transfer = (wire: Wire, name: string, spec: Transfer): Observable<Uint8Array> =>
  afterGap(wire, spec).pipe(exchange(wire, name));

function retried<T>(wire: Wire): MonoTypeOperatorFunction<T> {
  const regain = defer(() => {
    conversationOn(wire).gap++;
    // Labelled answers need no probe, which would also use up the number that the retry must carry.
    return wire.link.kind === 'ble' ? EMPTY : probe(wire);
  });
  return resyncAndRetry(wire, { regain });
}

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

export function memoryOf(wire: Wire, device: Recognised): PagedMemory {
  const { size, pagesPerRead, highMemory = Infinity } = device.memory;
  const answer = { size: pagesPerRead * PAGE_SIZE, checksum: checksumOf(device) };
  const commandFor = (address: number): Uint8Array =>
    address < highMemory
      ? bytes(READ[pagesPerRead], bigEndian(address / PAGE_SIZE, 2))
      : bytes(READ_HIGH, bigEndian((address - highMemory) / HIGH_PAGE_SIZE, 2));
  const greetsEvery = (wire.link.kind === 'ble' && device.model?.greetsEvery) || Infinity;
  const greeting = concat(readVersion(wire).pipe(dispensable(wire)), handshake(wire).pipe(dispensable(wire)));
  let reads = 0;
  const readPage = (address: number): Observable<Uint8Array> =>
    concat(
      ++reads % greetsEvery === 0 ? greeting.pipe(ignoreElements()) : EMPTY,
      transfer(wire, `Reading the page at ${hexNumber(address)}`, { command: commandFor(address), answer }).pipe(
        confirmed(wire),
        retried(wire),
      ),
    );
  const pageSize = answer.size;
  return { wire, size, pageSize, packetSize: PAGE_SIZE, alignment: PAGE_SIZE, read: paged(pageSize, readPage) };
}

/**
 * Both halves are one exchange, and are repeated together: a page that is sent alone would be taken for commands,
 * and a command that follows the address for a part of the page.
 */
const inHalves = (wire: Wire, command: Uint8Array, page: Uint8Array): Observable<Uint8Array> =>
  concat(
    afterGap(wire, { command }).pipe(take(1), ignoreElements()),
    afterGap(wire, { command: page, ask: followUp }),
  ).pipe(
    // On a cable all acknowledgements look alike, so a spare one must not be left for the next page.
    wire.link.kind === 'ble' ? identity : lockstep(wire, { holds: () => true }),
  );

/** The command fills two packets. The one write that is known to have worked left a pause between them. */
const unhurried: typeof request = (wire, command) => {
  const [first, second] = 'packets' in command ? command.packets : [];
  return first && second
    ? concat(send(wire, first), pause(wire, PACKET_GAP), followUp(wire, second))
    : request(wire, command);
};

const atOnce: typeof inHalves = (wire, command, page) =>
  afterGap(wire, { command: bytes(command, page), ask: unhurried });

/** No command is known that writes to the second flash chip. */
export function writableOf(wire: Wire, { model, memory }: Recognised): WritableMemory {
  const sending = wire.link.kind === 'ble' && model?.writesAtOnce ? atOnce : inHalves;
  return {
    size: memory.highMemory ?? memory.size,
    packetSize: PAGE_SIZE,
    alignment: PAGE_SIZE,
    write: (address, page) =>
      sending(wire, bytes(WRITE, bigEndian(address / PAGE_SIZE, 2)), withChecksum(sum8, page)).pipe(
        exchange(wire, `Writing the page at ${hexNumber(address)}`),
        retried(wire),
      ),
  };
}

export const sendKeepAlive = (wire: Wire): Observable<void> =>
  transfer(wire, 'Keeping the device awake', { command: KEEP_ALIVE }).pipe(
    retried(wire),
    map(() => undefined),
  );

/** It is acknowledged with a NAK. */
export const quit = (wire: Wire): Observable<unknown> => transfer(wire, 'Saying goodbye', { command: QUIT, ack: NAK });
