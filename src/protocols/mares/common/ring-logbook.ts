import {
  backwards, bytes, formatError, hexNumber, NO_BYTES, ringSize, step, steps, toHex, u16le, type Entry, type Job,
  type Memory, type Script
} from '../../../driver/index.js';
import { formatOf, HEAD_ADDRESS, LENGTH_SIZE, shapeOf, TAIL_SIZE, type MemoryMap, type Shape } from './ring-layout.js';
import { startOf } from './ring-parser.js';

const ERASED = 0xff;

/** The depths of the newest freedive session, where a zero ends each immersion. */
function* freediveDepths(
  job: Job,
  memory: Memory,
  { dives, size }: MemoryMap,
  { count, start }: Shape,
): Script<Uint8Array> {
  const depths: number[] = [];
  let missing = count;
  for (let address = dives.end; missing > 0 && address < size; address += 2) {
    const depth = yield* step(memory.read(address, 2));
    depths.push(...depth);
    if (u16le(depth, 0) === 0) missing--;
  }
  if (missing === 0) return bytes(depths);
  if (depths.length > 0) job.skip(`Dive ${toHex(start)} comes without its depths, which are incomplete`);
  return NO_BYTES;
}

/** Opens the ring of a Nemo or a Puck. Each run of the result finds one more dive, from the newest back. */
export function* diveFinder(
  job: Job,
  memory: Memory,
  map: MemoryMap,
  model: number,
): Script<() => Script<Entry | void>> {
  const ring = map.dives;
  const head = u16le(yield* step(memory.read(HEAD_ADDRESS, 2)), 0);
  if (head < ring.begin || head >= ring.end) {
    throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
  }
  const before = backwards(memory, ring, head);
  const capacity = ringSize(ring);
  const progress = job.progress.rest();
  function* lengthAt(back: number): Script<number> {
    return u16le(yield* step(before(back - LENGTH_SIZE, LENGTH_SIZE)), 0);
  }
  let walked = 0;
  let last: Shape | undefined;
  let hasPassedFreedive = false;

  return function* () {
    if (last && (yield* lengthAt(walked)) !== last.size) {
      job.doubtEnd();
      return job.skip(`Dive ${toHex(last.start)} is damaged, so any before it cannot be found`);
    }
    if (walked + TAIL_SIZE > capacity) return;
    const back = walked;
    const shape = (last = shapeOf(formatOf(model), yield* step(before(back, TAIL_SIZE))));
    const { size } = shape;
    if (shape.mode === ERASED) return;
    if ((walked += size) > capacity) return job.skip('The oldest dive has been partly overwritten, and is left out');

    const hasDepths = shape.isFreedive && !hasPassedFreedive;
    hasPassedFreedive ||= shape.isFreedive;
    return {
      fingerprint: shape.start,
      identity: yield* step(before(back, shape.headerSize + shape.tankBlock.size)),
      size,
      start: () => startOf(shape),
      progress: progress.part(back, walked, capacity),
      fetch: (share) =>
        steps<Uint8Array>(function* () {
          const length = yield* lengthAt(back + size);
          if (length !== size) throw formatError(`it opens with the length ${length}, but its header implies ${size}`);
          const dive = yield* step(before(back, size, share));
          return hasDepths ? bytes(dive, yield* freediveDepths(job, memory, map, shape)) : dive;
        }),
    };
  };
}
