import { map } from 'rxjs';
import {
  backwards,
  bytes,
  downloading,
  formatError,
  hexNumber,
  isFilled,
  memoryAccess,
  ringSize,
  step,
  u16be,
  u8,
  type Backend,
  type Entry,
  type Job,
  type Memory,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { memoryOn, PACKET_SIZE } from '../common/hex-protocol.js';
import { deviceIn, logbookMemory } from '../common/logbook-memory.js';
import { layoutOf, MEMORY_SIZE, POINTERS_ADDRESS, slotAddress, SLOTS } from './models.js';
import { SAMPLE_COUNT } from './parser.js';
import { CABLE, openLine } from './protocol.js';

const FINGERPRINT_SIZE = 6;
const ERASED = 0xffff;

function* open(wire: Wire): Script<Memory> {
  yield* step(openLine(wire));
  return memoryOn(wire, CABLE, MEMORY_SIZE);
}

function* offerDives(job: Job, memory: Memory): Script {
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
    const isUnused = count === ERASED || (count === 0 && isFilled(fingerprint, 0));
    if (isUnused || job.endsAt({ fingerprint, identity: header })) return;

    const [back, size] = [walked, count * layout.sampleSize];
    if ((walked += size) > capacity) return job.skip('The oldest dives have lost their profiles, and are left out');
    const fetch: Entry['fetch'] = (share) => before(back, size, share).pipe(map((profile) => bytes(header, profile)));
    const entry = { fingerprint, identity: header, size: header.length + size, fetch };
    yield* job.offer(entry, progress.part(back, walked, capacity));
  }
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100 },
  hint: 'The dive computer must lie on its interface, and be in its PC mode.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const memory = yield* open(wire);
    const head = yield* step(memory.read(0, PACKET_SIZE));
    yield* job.identify(deviceIn(head, job.model.number));
    yield* offerDives(job, yield* logbookMemory(job, memory, head));
  }),

  ...memoryAccess(function* (wire, { number }) {
    return { memory: yield* open(wire), describe: (dump) => [{ type: 'devinfo', ...deviceIn(dump, number) }] };
  }),
};
