import { defer, of, tap, type Observable } from 'rxjs';
import { hexNumber } from './bytes.js';
import { DiveStreamError } from './errors.js';
import { Progress } from './progress.js';
import { step, steps } from './steps.js';

/** Reads `size` bytes of a device's memory. */
export type MemoryReader = (address: number, size: number) => Observable<Uint8Array>;

export interface MemoryRange {
  address: number;
  size: number;
}

/** A device's memory, and how it can be read. */
export interface Memory {
  size: number;
  /** The most that one read gives. */
  packetSize: number;
  /** What addresses and sizes must be multiples of. */
  alignment?: number;
  read: MemoryReader;
}

function checkRange({ size: memorySize, alignment = 1 }: Memory, { address, size }: MemoryRange): void {
  const refuse = (reason: string): never => {
    throw new DiveStreamError('invalid-argument', `Cannot read ${size} bytes at ${hexNumber(address)}: ${reason}`);
  };
  if (!(address >= 0 && size >= 0 && address + size <= memorySize))
    refuse(`the memory ends at ${hexNumber(memorySize)}`);
  if (address % alignment !== 0 || size % alignment !== 0) refuse(`both must be multiples of ${alignment}`);
}

/** Reads a range packet by packet, and emits it whole. */
export function readRange(memory: Memory, range: MemoryRange, progress = Progress.hidden): Observable<Uint8Array> {
  return steps<Uint8Array>(function* () {
    checkRange(memory, range);
    const data = new Uint8Array(range.size);
    for (let done = 0; done < range.size;) {
      const size = Math.min(memory.packetSize, range.size - done);
      data.set(yield* step(memory.read(range.address + done, size)), done);
      progress.report((done += size), range.size);
    }
    return data;
  });
}

/** A reader for a device that only gives whole pages. It keeps the last page, so that neighbouring reads share it. */
export function paged(pageSize: number, readPage: (address: number) => Observable<Uint8Array>): MemoryReader {
  let kept: { address: number; page: Uint8Array } | undefined;
  const pageAt = (address: number): Observable<Uint8Array> =>
    defer(() =>
      kept?.address === address ? of(kept.page) : readPage(address).pipe(tap((page) => (kept = { address, page }))),
    );
  return (address, size) =>
    steps<Uint8Array>(function* () {
      const data = new Uint8Array(size);
      for (let done = 0; done < size;) {
        const offset = (address + done) % pageSize;
        const piece = (yield* step(pageAt(address + done - offset))).subarray(offset, offset + size - done);
        data.set(piece, done);
        done += piece.length;
      }
      return data;
    });
}
