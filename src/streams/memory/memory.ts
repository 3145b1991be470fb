import { defer, ignoreElements, of, tap, type Observable } from 'rxjs';
import { hexNumber } from '../bytes/bytes.js';
import { DiveStreamError, protocolError } from '../errors.js';
import { inOneRun } from '../recovery/lockstep.js';
import { Progress } from '../scripts/progress.js';
import { step, steps, type Script } from '../scripts/steps.js';
import type { Wire } from '../wire/wire.js';

/** Reads `size` bytes of a device's memory. */
export type MemoryReader = (address: number, size: number) => Observable<Uint8Array>;

export interface MemoryRange {
  address: number;
  size: number;
}

export interface MemoryBlock {
  address: number;
  data: Uint8Array;
}

/** A device's memory, and how it can be read. */
export interface Memory {
  size: number;
  /** The most that one read gives. */
  packetSize: number;
  /** What addresses and sizes must be multiples of. */
  alignment?: number;
  read: MemoryReader;
  /**
   * The wire of a `read` that is under `lockstep`, so that a run of equal packets costs one wait. A range may then be read
   * twice, so leave it out if `read` keeps more than its last page.
   */
  wire?: Wire;
}

/** The same, for writing. */
export interface WritableMemory extends Omit<Memory, 'read'> {
  write: (address: number, data: Uint8Array) => Observable<unknown>;
}

type Verb = 'read' | 'write';

function checkRange(
  verb: Verb,
  { size: memorySize, alignment = 1 }: Omit<Memory, 'read'>,
  { address, size }: MemoryRange,
): void {
  const refuse = (reason: string): never => {
    throw new DiveStreamError('invalid-argument', `Cannot ${verb} ${size} bytes at ${hexNumber(address)}: ${reason}`);
  };
  if (!(address >= 0 && size >= 0 && address + size <= memorySize))
    refuse(`the memory ends at ${hexNumber(memorySize)}`);
  if (address % alignment !== 0 || size % alignment !== 0) refuse(`both must be multiples of ${alignment}`);
}

/** How much a fault may cost, where equal packets are proved together. */
const PACKETS_PER_RUN = 64;

/** Moves a range packet by packet. A failure says how far it got. */
function* inPackets(
  verb: Verb,
  memory: Omit<Memory, 'read'>,
  range: MemoryRange,
  progress: Progress,
  move: (offset: number, size: number) => Observable<unknown>,
): Script {
  checkRange(verb, memory, range);
  let done = 0;
  function* movePackets(from: number, to: number): Script<number> {
    for (done = from; done < to;) {
      const size = Math.min(memory.packetSize, to - done);
      yield* step(move(done, size));
      progress.report((done += size), range.size);
    }
    return done;
  }
  try {
    while (done < range.size) {
      const [from, to] = [done, Math.min(done + PACKETS_PER_RUN * memory.packetSize, range.size)];
      yield* step(steps(() => movePackets(from, to)).pipe(inOneRun(verb === 'read' ? memory.wire : undefined)));
    }
  } catch (error) {
    if (!(error instanceof DiveStreamError) || (verb === 'read' && done === 0)) throw error;
    const outcome = verb === 'read' ? 'were read' : 'were written, and the next packet may have been';
    throw error.reworded(
      `${error.message}. The first ${done} of ${range.size} bytes at ${hexNumber(range.address)} ${outcome}`,
    );
  }
}

/** Reads a range, and emits it whole. */
export function readRange(memory: Memory, range: MemoryRange, progress = Progress.hidden): Observable<Uint8Array> {
  return steps<Uint8Array>(function* () {
    checkRange('read', memory, range);
    const data = new Uint8Array(range.size);
    yield* inPackets('read', memory, range, progress, (offset, size) =>
      memory.read(range.address + offset, size).pipe(tap((packet) => data.set(packet, offset))),
    );
    return data;
  });
}

export const writeRange = (
  memory: WritableMemory,
  { address, data }: MemoryBlock,
  progress = Progress.hidden,
): Observable<never> =>
  steps<never>(function* () {
    yield* inPackets('write', memory, { address, size: data.length }, progress, (offset, size) =>
      memory.write(address + offset, data.subarray(offset, offset + size)),
    );
  });

/** Reads a block that was written, and fails at the first byte that differs. */
export function readBack(
  memory: Memory,
  { address, data }: MemoryBlock,
  progress = Progress.hidden,
): Observable<never> {
  return readRange(memory, { address, size: data.length }, progress).pipe(
    tap((found) => {
      const at = found.findIndex((value, offset) => value !== data[offset]);
      if (at >= 0)
        throw protocolError(`What was written does not read back the same, from ${hexNumber(address + at)} on`);
    }),
    ignoreElements(),
  );
}

/** A memory that has come whole, to be walked like one on a device. */
export const memoryInHand = (image: Uint8Array): Memory => ({
  size: image.length,
  packetSize: 32,
  read: (address, size) => of(image.subarray(address, address + size)),
});

/** The same memory, of which no packet is fetched twice. It must always be read in the same packets. */
export function remembering(memory: Memory): Memory {
  const packets = new Map<number, Uint8Array>();
  const read: MemoryReader = (address, size) =>
    defer(() => {
      const kept = packets.get(address);
      return kept ? of(kept) : memory.read(address, size).pipe(tap((packet) => packets.set(address, packet)));
    });
  // A second reading of a range would come from what is kept.
  return { ...memory, read, wire: undefined };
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
