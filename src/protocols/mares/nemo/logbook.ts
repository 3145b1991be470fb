import {
  backwards,
  bytes,
  formatError,
  hexNumber,
  NO_BYTES,
  ringSize,
  step,
  steps,
  toHex,
  u16le,
  type Entry,
  type Job,
  type Memory,
  type Script,
} from '../../../driver/index.js';
import { formatOf, HEAD_ADDRESS, LENGTH_SIZE, shapeOf, TAIL_SIZE, type MemoryMap, type Shape } from './layout.js';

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

/** Walks the ring of a Nemo or a Puck, from the newest dive back. */
export function* offerDives(job: Job, memory: Memory, map: MemoryMap, model: number): Script {
  const ring = map.dives;
  const head = u16le(yield* step(memory.read(HEAD_ADDRESS, 2)), 0);
  if (head < ring.begin || head >= ring.end) {
    throw formatError(`The newest dive is said to end at ${hexNumber(head)}, outside the dive memory`);
  }
  const before = backwards(memory, ring, head);
  const capacity = ringSize(ring);
  const progress = job.progress.rest();
  let hasPassedFreedive = false;

  for (let walked = 0; walked + TAIL_SIZE <= capacity;) {
    const back = walked;
    const shape = shapeOf(formatOf(model), yield* step(before(back, TAIL_SIZE)));
    const { start: fingerprint, size } = shape;
    if (shape.mode === ERASED) return;
    if ((walked += size) > capacity) return job.skip('The oldest dive has been partly overwritten, and is left out');

    const identity = yield* step(before(back, shape.headerSize + shape.tankBlock.size));
    if (job.endsAt({ fingerprint, identity })) return;
    const length = u16le(yield* step(before(walked - LENGTH_SIZE, LENGTH_SIZE)), 0);
    if (length !== size) {
      const cause = formatError(`it opens with the length ${length}, but its header implies ${size}`);
      return job.miss(`Dive ${toHex(fingerprint)}, and any before it,`, cause);
    }

    const hasDepths = shape.isFreedive && !hasPassedFreedive;
    hasPassedFreedive ||= shape.isFreedive;
    const fetch: Entry['fetch'] = (share) =>
      steps<Uint8Array>(function* () {
        const dive = yield* step(before(back, size, share));
        return hasDepths ? bytes(dive, yield* freediveDepths(job, memory, map, shape)) : dive;
      });
    yield* job.offer({ fingerprint, identity, size, fetch }, progress.part(back, walked, capacity));
  }
}
