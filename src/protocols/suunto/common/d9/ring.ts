import type { Observable } from 'rxjs';
import { Progress, ringAddress, step, steps, type Memory, type Ring } from '../../../../driver/index.js';

type RingReader = (address: number, size: number, progress?: Progress) => Observable<Uint8Array>;

/**
 * Reads any part of a ring, in the very packets that a walk back from `head` would ask for, and keeps them all. So a
 * look at the start of a dive costs nothing extra if the rest is then wanted too.
 */
export function keptPackets({ packetSize, read }: Memory, ring: Ring, head: number): RingReader {
  const kept = new Map<number, Uint8Array>();

  /** The lowest address of the packet that holds `address`, as counted down from `top`. It may lie below the ring. */
  const packetOf = (address: number, top = address < head ? head : ring.end): number =>
    top - Math.ceil((top - address) / packetSize) * packetSize;

  return (address, size, progress = Progress.hidden) =>
    steps<Uint8Array>(function* () {
      const data = new Uint8Array(size);
      for (let missing = size; missing > 0;) {
        const last = ringAddress(ring, address + missing - 1);
        const from = Math.max(ring.begin, packetOf(last));
        if (!kept.has(from)) kept.set(from, yield* step(read(from, packetSize)));
        const end = last + 1 - from;
        const piece = kept.get(from)!.subarray(Math.max(0, end - missing), end);
        data.set(piece, (missing -= piece.length));
        progress.report(size - missing, size);
      }
      return data;
    });
}
