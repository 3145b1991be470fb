import { concat, defer, ignoreElements, map, timer, type Observable } from 'rxjs';
import {
  endsInChecksum, exchange, fixed, hexNumber, joinBytes, listen, NO_BYTES, prepareLine, protocolError, resyncAndRetry,
  sameBytes, slices, step, steps, sum8, untilStarted, type ByteQueue, type Progress, type WaitingEvent, type Wire
} from '../../../driver/index.js';
import { MEMORY_SIZE } from './models.js';

export const BAUD_RATE = 9600;
export const PREAMBLE = { byte: 0xee, size: 20 } as const;
export const PACKET_SIZE = 32;

/** Each packet is sent twice, each time with its sum. */
const COPY_SIZE = PACKET_SIZE + 1;
const PAIR_SIZE = 2 * COPY_SIZE;
/** About half a second's worth, which is as long as cancelling may take. */
const PAIRS_AT_ONCE = 8;
/** Long enough for one more pair to get through any adapter. */
const TIME_FOR_SURPLUS = 1000;

export const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { set: 'dtr' }, { set: 'rts' }, { purge: 'both' });

/** Takes the preamble. Whatever comes first, such as the rest of an earlier transfer, is discarded. */
function preambleIn(wire: Wire): (unread: ByteQueue) => boolean {
  let [searched, run] = [0, 0];
  return (unread) => {
    const pending = unread.peek();
    while (run < PREAMBLE.size && searched < pending.length) run = pending[searched++] === PREAMBLE.byte ? run + 1 : 0;
    if (run < PREAMBLE.size) return false;
    if (searched > run) wire.discarded(unread.take(searched - run));
    unread.take(run);
    return true;
  };
}

const soundCopies = (pair: Uint8Array): Uint8Array[] =>
  [...slices(pair, COPY_SIZE)].filter((copy) => copy.length === COPY_SIZE && endsInChecksum(sum8, copy));

function packetIn(wire: Wire, pair: Uint8Array): Uint8Array {
  const [first, second] = soundCopies(pair);
  if (!first) throw protocolError('neither copy of a packet matches its checksum');
  if (second && !sameBytes(first, second)) throw protocolError('the two copies of a packet differ');
  if (!second) wire.warn('discarded', 'Discarded a damaged copy of a packet; the other is sound');
  return first.subarray(0, PACKET_SIZE);
}

const receivePackets = (wire: Wire, address: number): Observable<Uint8Array> =>
  listen(wire).pipe(
    fixed(PAIRS_AT_ONCE * PAIR_SIZE),
    map((pairs) => joinBytes([...slices(pairs, PAIR_SIZE)].map((pair) => packetIn(wire, pair)))),
    exchange(wire, `Receiving the memory at ${hexNumber(address)}`),
  );

/** Packets have no numbers, so one too many shows only at the end. */
const packetFollows = (wire: Wire): Observable<boolean> =>
  timer(TIME_FOR_SURPLUS, wire.scheduler).pipe(
    map(() => soundCopies(wire.unread.peek().subarray(0, PAIR_SIZE)).length === 2),
  );

/** The device cannot be asked for anything, so a retry waits for the user to start it again. */
export function receiveMemory(
  wire: Wire,
  emit: (event: WaitingEvent) => void,
  progress: Progress,
): Observable<Uint8Array> {
  const start = defer(() => untilStarted(wire, emit, preambleIn(wire))).pipe(ignoreElements());
  let overlong = NO_BYTES;
  const transfer = steps<Uint8Array>(function* () {
    const image = new Uint8Array(MEMORY_SIZE);
    for (let done = 0; done < MEMORY_SIZE;) {
      const data = yield* step(receivePackets(wire, done));
      image.set(data, done);
      progress.report((done += data.length), MEMORY_SIZE);
    }
    if (!(yield* step(packetFollows(wire)))) return image;
    const trouble = 'The transfer has more packets than the memory';
    const isHabit = sameBytes(overlong, image);
    overlong = image;
    if (!isHabit) throw protocolError(trouble);
    wire.warn('odd-device', trouble);
    return image;
  });
  return concat(start, transfer.pipe(resyncAndRetry(wire, { regain: start })));
}
