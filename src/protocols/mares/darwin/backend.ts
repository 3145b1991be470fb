import { map } from 'rxjs';
import {
  backwards, bytes, formatError, hexNumber, isFilled, memoryAccess, newestFirst, ringSize, step, u16be, u8,
  type Backend, type Job, type Memory, type Script, type Walk, type Wire
} from '../../../driver/index.js';
import { memoryOn, PACKET_SIZE, POLICY } from '../common/hex-protocol.js';
import { deviceIn, logbookMemory } from '../common/logbook-memory.js';
import { layoutOf, MEMORY_SIZE, MODELS, POINTERS_ADDRESS, slotAddress, SLOTS, type Layout } from './models.js';
import { SAMPLE_COUNT, startIn } from './parser.js';
import { CABLE, openLine } from './protocol.js';

const FINGERPRINT_SIZE = 6;
const ERASED = 0xffff;

function* open(wire: Wire): Script<Memory> {
  yield* step(openLine(wire));
  return memoryOn(wire, CABLE, MEMORY_SIZE);
}

function* datesAmong(memory: Memory, layout: Layout): Script<number> {
  let count = 0;
  for (let slot = 0; slot < SLOTS; slot++) {
    if (startIn(yield* step(memory.read(slotAddress(layout, slot), FINGERPRINT_SIZE)))) count++;
  }
  return count;
}

/** The device does not tell its model, but a whole memory shows how far apart its headers are. */
function* requireModel({ model }: Job, memory: Memory): Script {
  const other = MODELS.find(({ number }) => number !== model.number)!;
  const fitting = Math.max(1, yield* datesAmong(memory, layoutOf(model.number)));
  if ((yield* datesAmong(memory, other.layout)) <= fitting) return;
  throw formatError(`The memory is not that of a ${model.name}`, `Name the model "Mares ${other.product}".`);
}

function* divesIn(job: Job, memory: Memory): Walk {
  const layout = layoutOf(job.model.number);
  const ring = layout.profiles;
  const pointers = yield* step(memory.read(POINTERS_ADDRESS, 3));
  const [head, newest] = [u16be(pointers, 0), u8(pointers, 2)];
  if (head < ring.begin || head >= ring.end || newest >= SLOTS) {
    throw formatError(
      `The newest dive is said to be in slot ${newest} and to end at ${hexNumber(head)}, outside the dive memory`,
      'Check the model: the device does not tell whether it is one with a tank pressure.',
    );
  }
  const before = backwards(memory, ring, head);
  const capacity = ringSize(ring);
  const progress = job.progress.rest();

  for (let age = 0, walked = 0; age < SLOTS; age++) {
    const header = yield* step(memory.read(slotAddress(layout, newest + SLOTS - age), layout.headerSize));
    const fingerprint = header.subarray(0, FINGERPRINT_SIZE);
    const count = SAMPLE_COUNT(header);
    if (count === ERASED || (count === 0 && isFilled(fingerprint, 0))) return;

    const [back, size] = [walked, count * layout.sampleSize];
    if ((walked += size) > capacity) return job.skip('The oldest dives have lost their profiles, and are left out');
    yield {
      fingerprint,
      identity: header,
      size: header.length + size,
      start: () => startIn(header),
      progress: progress.part(back, walked, capacity),
      fetch: (share) => before(back, size, share).pipe(map((profile) => bytes(header, profile))),
    };
  }
}

export const backend: Backend = {
  policy: POLICY,
  hint: 'The dive computer must lie on its interface, and be in its PC mode.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const memory = yield* open(wire);
    const head = yield* step(memory.read(0, PACKET_SIZE));
    yield* job.identify(deviceIn(head, job.model.number));
    const logbook = yield* logbookMemory(job, memory, head);
    if (job.demand === 'all') yield* requireModel(job, logbook);
    yield* divesIn(job, logbook);
  }),

  ...memoryAccess(function* (wire, { number }) {
    return { memory: yield* open(wire), describe: (dump) => [{ type: 'devinfo', ...deviceIn(dump, number) }] };
  }),
};
