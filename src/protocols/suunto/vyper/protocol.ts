import { concat, concatMap, debounce, map, of, pipe, take, tap, timer, toArray } from 'rxjs';
import type { MonoTypeOperatorFunction, Observable } from 'rxjs';
import {
  bigEndian, bytes, confirmed, exchange, field, fixed, hexNumber, landmark, lengthPrefixed, listen, NO_BYTES,
  prepareLine, protocolError, resyncAndRetry, send, startingWith, startsWith, verified, withChecksum, xor8,
  type ByteQueue, type BytesLike, type Wire
} from '../../../driver/index.js';
import { isPadding } from '../common/padding.js';
import { IDENTITIES, MEMORY_SIZE } from './layouts.js';

export const BAUD_RATE = 2400;
export const PACKET_SIZE = 32;
/** A dive's packet also has the command, its size and a checksum. */
const PACKET_OVERHEAD = 3;
export const COMMAND = { read: 0x05, write: 0x06, unlock: 0x07, firstDive: 0x08, nextDive: 0x09 } as const;
/** The argument of the commands that need none. */
export const FILLER = 0xa5;

const PAUSE = {
  /** The cable draws its power from DTR. */
  powerUp: 100,
  beforeCommand: 500,
  /** A clone cable's echo has come after 40 ms, and the answer begins after 600. Suunto's own loses it if RTS stays set for 500. */
  forEcho: 200,
};
/** More than the whole memory takes, even with its packets' own bytes. */
const MAX_BURST = 2 * MEMORY_SIZE;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(
    wire,
    { baudRate: BAUD_RATE, parity: 'odd' },
    { set: 'dtr' },
    { pause: PAUSE.powerUp },
    { purge: 'both' },
  );

/** The line is half duplex, and RTS turns it round. */
const ask = (wire: Wire, command: Uint8Array): Observable<ByteQueue> =>
  concat(
    prepareLine(wire, { pause: PAUSE.beforeCommand }, { set: 'rts' }),
    send(wire, withChecksum(xor8, command)),
    prepareLine(wire, { pause: PAUSE.forEcho }, { purge: 'input' }, { clear: 'rts' }),
    listen(wire),
  );

/** Comes before the checksum, since it tells the user more, and leaves the head on for it. */
const opensWith = (head: BytesLike): MonoTypeOperatorFunction<Uint8Array> =>
  pipe(
    startingWith(...head),
    map((rest) => bytes(head, rest)),
  );

/** The answer repeats the head of its command, and then has `size` bytes of data. */
const transfer = (wire: Wire, name: string, head: Uint8Array, size = 0, data = NO_BYTES): Observable<Uint8Array> =>
  ask(wire, bytes(head, data)).pipe(
    fixed(head.length + size + xor8.size),
    opensWith(head),
    verified(xor8),
    map((answer) => answer.subarray(head.length)),
    exchange(wire, name),
  );

const readOnce = (wire: Wire, address: number, size: number): Observable<Uint8Array> =>
  transfer(
    wire,
    `Reading ${size} bytes at ${hexNumber(address)}`,
    bytes(COMMAND.read, bigEndian(address, 2), size),
    size,
  );

export const readIdentities = (wire: Wire): Observable<Uint8Array> =>
  readOnce(wire, IDENTITIES.address, IDENTITIES.size).pipe(landmark(wire), resyncAndRetry(wire));

export const readMemory = (wire: Wire, address: number, size: number): Observable<Uint8Array> =>
  readOnce(wire, address, size).pipe(confirmed(wire), resyncAndRetry(wire));

export function writeMemory(wire: Wire, address: number, data: Uint8Array): Observable<unknown> {
  const name = `Writing ${data.length} bytes at ${hexNumber(address)}`;
  return transfer(wire, name, bytes(COMMAND.unlock, FILLER)).pipe(
    concatMap(() => transfer(wire, name, bytes(COMMAND.write, bigEndian(address, 2), data.length), 0, data)),
    resyncAndRetry(wire),
  );
}

/** The packets up to the empty one, if only padding follows it. The rest of a packet whose size was zeroed never looks so. */
function upToEndOfLog(packets: Uint8Array, code: number): Uint8Array | undefined {
  let at = 0;
  while (packets[at + 1]) at += PACKET_OVERHEAD + packets[at + 1]!;
  const end = at + PACKET_OVERHEAD;
  const isEnd =
    startsWith(packets.subarray(at), withChecksum(xor8, bytes(code, 0))) && isPadding(packets.subarray(end));
  return isEnd ? packets.subarray(0, end) : undefined;
}

/** All that the device sends for a dive. Only silence or the end of the log ends it, so even a garbled one is heard out. */
function burst(wire: Wire, code: number, onGrowth?: (size: number) => void): Observable<Uint8Array> {
  return ask(wire, bytes(code, FILLER)).pipe(
    take(1),
    concatMap(() => wire.arrivals),
    tap(({ length }) => {
      if (length > MAX_BURST) throw protocolError('the answer is longer than the memory');
      onGrowth?.(length);
    }),
    debounce((unread) => (upToEndOfLog(unread.peek(), code) ? of(0) : timer(wire.policy.timeout, wire.scheduler))),
    take(1),
    map((unread) => unread.take()),
  );
}

/** Moves the device on by a dive, whatever it sends. */
export const passDive = (wire: Wire, name: string, code: number): Observable<unknown> =>
  burst(wire, code).pipe(exchange(wire, name));

/** The data of each packet of a dive. */
export function readDivePackets(
  wire: Wire,
  name: string,
  code: number,
  onGrowth: (size: number) => void,
): Observable<Uint8Array[]> {
  return burst(wire, code, onGrowth).pipe(
    concatMap((answer) =>
      of(upToEndOfLog(answer, code) ?? answer).pipe(
        opensWith([code]),
        lengthPrefixed({ header: 2, length: field(1), trailer: xor8.size, maxSize: PACKET_SIZE + PACKET_OVERHEAD }),
        // A trace must show that the silence came too early.
        tap({ error: () => wire.note({ type: 'timed-out' }) }),
        verified(xor8),
        startingWith(code),
        map((packet) => packet.subarray(1)),
        toArray(),
      ),
    ),
    exchange(wire, name),
  );
}
