import type { Observable } from 'rxjs';
import { NO_BYTES } from '../bytes/bytes.js';
import { inOneRun } from '../recovery/lockstep.js';
import type { Memory } from './memory.js';
import { Progress } from '../scripts/progress.js';
import { step, steps } from '../scripts/steps.js';

/** The addresses from `begin` up to `end`, where writing goes on at `begin`. */
export interface Ring {
  begin: number;
  end: number;
}

export const ringSize = (ring: Ring): number => ring.end - ring.begin;

/** How far `to` lies ahead of `from`, going round if need be. */
export function ringDistance(ring: Ring, from: number, to: number): number {
  const size = ringSize(ring);
  return (((to - from) % size) + size) % size;
}

/** The address inside the ring that `address` stands for. */
export const ringAddress = (ring: Ring, address: number): number =>
  ring.begin + ringDistance(ring, ring.begin, address);

/** Gives the `size` bytes that end `back` bytes before the head of a ring, in the order they were written. */
export type BackwardReader = (back: number, size: number, progress?: Progress) => Observable<Uint8Array>;

/**
 * Reads a ring from its newest byte, just before `head`, towards its oldest. It asks for whole packets and keeps the
 * last one, so walking back fetches nothing twice, and what the caller jumps over is not fetched at all.
 */
export function backwards(memory: Memory, ring: Ring, head: number): BackwardReader {
  const { packetSize, alignment = 1 } = memory;
  let kept = { back: 0, data: NO_BYTES };

  const fetchPacket = (back: number): Observable<typeof kept> =>
    steps<typeof kept>(function* () {
      const wantedEnd = ringAddress(ring, head - back - 1) + 1;
      const end = Math.ceil(wantedEnd / alignment) * alignment;
      // At the start of the ring the packet reaches forward, since some devices read no less than a whole one.
      const address = Math.max(ring.begin, end - packetSize);
      const packet = yield* step(memory.read(address, packetSize));
      return { back, data: packet.subarray(0, wantedEnd - address) };
    });

  return (back, size, progress = Progress.hidden) =>
    steps<Uint8Array>(function* () {
      const data = new Uint8Array(size);
      for (let missing = size; missing > 0;) {
        const position = back + size - missing;
        if (position < kept.back || position >= kept.back + kept.data.length) kept = yield* step(fetchPacket(position));
        const end = kept.data.length - (position - kept.back);
        const piece = kept.data.subarray(Math.max(0, end - missing), end);
        data.set(piece, (missing -= piece.length));
        progress.report(size - missing, size);
      }
      return data;
    }).pipe(inOneRun(memory.wire));
}
