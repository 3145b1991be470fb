import type { Observable } from 'rxjs';
import {
  checkRecordSize, confirmed, exchange, fixed, followUp, isFilled, joinBytes, lastOf, lockstep, pause, prepareLine,
  resyncAndRetry, send, step, steps, type Progress, type Wire
} from '../../../driver/index.js';
import { END_MARKER, expectedSize, HEADER_SIZE } from './format.js';

export const BAUD_RATE = 4800;
export const PACKET_SIZE = 32;
export const WAKE = 0x7f;
export const NEXT = 0xff;

export const isLast = (packet: Uint8Array): boolean => lastOf(packet) === 0xff;

const openLine = (wire: Wire): Observable<never> =>
  prepareLine(wire, { baudRate: BAUD_RATE }, { pause: 300 }, { purge: 'both' }, { set: 'dtr' });

const hangUp = (wire: Wire): Observable<never> => prepareLine(wire, { clear: 'dtr' });

/** Stray bytes can push the padding into the last place of a packet, and would then be left over. */
const readPacket = (wire: Wire, number: number): Observable<Uint8Array> =>
  followUp(wire, [NEXT]).pipe(
    fixed(PACKET_SIZE),
    lockstep(wire, { holds: isLast }),
    exchange(wire, `Reading packet ${number}`),
  );

const transfer = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  steps<Uint8Array>(function* () {
    yield* step(openLine(wire));
    yield* step(send(wire, [WAKE]));
    yield* step(pause(wire, 1200));
    const packets: Uint8Array[] = [];
    do {
      packets.push(yield* step(readPacket(wire, packets.length + 1)));
      const size = packets.length * PACKET_SIZE;
      checkRecordSize(size);
      progress.report(size, Math.max(size, expectedSize(packets[0]!)) + PACKET_SIZE);
    } while (!isLast(lastOf(packets)!));
    yield* step(send(wire, [NEXT]));
    yield* step(hangUp(wire));
    return joinBytes(packets);
  });

/** A byte that has turned into FF at the end of a packet ends the transfer early. */
const flaw = (data: Uint8Array): string | undefined =>
  isFilled(data, 0xff) || data.includes(END_MARKER.depths, HEADER_SIZE) ? undefined : 'the dive ends among its depths';

/**
 * A packet cannot be asked for again, so a retry starts over. Nothing shows whether the watch did so too, and so from
 * then on two transfers must agree.
 */
export const readDive = (wire: Wire, progress: Progress): Observable<Uint8Array> =>
  transfer(wire, progress).pipe(
    confirmed(wire, { flaw, afterFault: () => true }),
    resyncAndRetry(wire, { regain: hangUp(wire) }),
  );
