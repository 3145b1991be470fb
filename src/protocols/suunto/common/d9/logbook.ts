// The chain of dives in the ring of the d9 and vyper2 families.
import {
  bytes, formatError, hexNumber, littleEndian, readFields, ringDistance, ringSize, section, step, wallTime, type Job,
  type Memory, type Walk, type Wire
} from '../../../../driver/index.js';
import { LINKS, LINKS_SIZE, POINTERS, POINTERS_AT, type Design } from './designs.js';
import { START_SIZE, startOf } from './formats.js';
import { keptPackets } from './ring.js';

const POINTERS_SIZE = 8;
/** In every format these hold the greatest depth and the duration. */
const SUMMARY = { at: 9, size: 6 } as const;

/** Yields the dives, newest first. Each one's links lead to the one before. */
export function* walkLogbook(wire: Wire, job: Job, memory: Memory, { memory: map, formats }: Design): Walk {
  const ring = map.dives;
  const isInRing = (address: number): boolean => address >= ring.begin && address < ring.end;
  const span = (from: number, to: number): number => ringDistance(ring, from, to) || ringSize(ring);

  const { newest, count, head, oldest } = readFields(POINTERS, yield* step(memory.read(POINTERS_AT, POINTERS_SIZE)));
  if (!isInRing(newest) || !isInRing(head)) {
    throw formatError(
      `The newest dive is said to lie from ${hexNumber(newest)} to ${hexNumber(head)}, outside the dive memory`,
    );
  }
  if (count === 0 && oldest === head) return;

  // Some devices lose the pointer to their oldest dive. Their logbook ends where the chain does.
  const used = isInRing(oldest) ? span(oldest, head) : ringSize(ring);
  const breaksOff = (at: number): void => {
    const reason = `the chain of dives breaks at ${hexNumber(at)}`;
    if (isInRing(oldest)) job.miss('The older dives', formatError(reason));
    else job.skip(`The device does not say which dive is its oldest, and ${reason}`);
  };

  const read = keptPackets(memory, ring, head);
  // The tag of a dive never moves its start time.
  const format = formats(0);
  const openingSize = LINKS_SIZE + format.startAt + START_SIZE;
  // A first download goes straight back through the memory. Any other looks at the start of each dive first.
  const readsAhead = job.demand === 'all';

  for (let [at, end, walked] = [newest, head, 0]; walked < used;) {
    const size = span(at, end);
    if (!isInRing(at) || size < LINKS_SIZE || walked + size > used) return breaksOff(at);
    const name = `The dive at ${hexNumber(at)}`;
    const progress = job.progress.part(walked, (walked += size), used);

    const isLost = readsAhead && !(yield* job.attempt(name, read(at, size, progress)));
    const opening = yield* step(read(at, Math.min(size, openingSize)));
    const { older, newer } = readFields(LINKS, opening);
    const isUnfinished = newer === at && at !== end;
    if (newer !== end && !isUnfinished) return breaksOff(at);

    if (size < openingSize) job.skip(`${name} has only ${size} bytes, and is left out`);
    else if (!isLost) {
      const [header, recordAt, recordSize] = [opening.subarray(LINKS_SIZE), at + LINKS_SIZE, size - LINKS_SIZE];
      yield {
        fingerprint: section(header, format.startAt, START_SIZE),
        identity: bytes(section(header, SUMMARY.at, SUMMARY.size), littleEndian(recordSize, 2)),
        size: recordSize,
        start: () => wallTime(startOf(format, header)),
        progress,
        fetch(share) {
          if (isUnfinished) wire.warn('dive-data', `${name} was never closed, as when the battery fails under water`);
          return read(recordAt, recordSize, share);
        },
      };
    }
    [at, end] = [older, at];
  }
}
