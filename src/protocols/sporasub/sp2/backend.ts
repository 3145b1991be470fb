import { of, tap, type Observable } from 'rxjs';
import {
  downloading,
  formatError,
  hexNumber,
  memoryAccess,
  paged,
  Progress,
  section,
  step,
  steps,
  type Backend,
  type DeviceInfo,
  type Entry,
  type Job,
  type MemoryReader,
  type Script,
  type Wire,
} from '../../../driver/index.js';
import { diveSize, HEADER_SIZE, INDEX, MEMORY_SIZE, paddedSize } from './layout.js';
import { openLine, PACKET_SIZE, readMemory, readVersion, setClock, VERSION } from './protocol.js';

function* greet(wire: Wire): Script<Uint8Array> {
  yield* step(openLine(wire));
  return yield* step(readVersion(wire));
}

const deviceOf = (version: Uint8Array): DeviceInfo => ({ model: 0, firmware: 0, serial: VERSION.serial(version) });

/** A reader that asks for each packet at most once. */
function remembering(wire: Wire, progress: Progress): MemoryReader {
  const packets = new Map<number, Uint8Array>();
  const fetchPacket = (address: number): Observable<Uint8Array> =>
    readMemory(wire, address, PACKET_SIZE).pipe(
      tap((packet) => progress.report(packets.set(address, packet).size * PACKET_SIZE, MEMORY_SIZE)),
    );
  return paged(PACKET_SIZE, (address) => (packets.has(address) ? of(packets.get(address)!) : fetchPacket(address)));
}

/**
 * Walks from the oldest dive to the newest. A dive that is sure to be wanted is read on the way, so that a first
 * download reads the memory in order.
 */
function* listDives(job: Job, read: MemoryReader): Script<Entry[]> {
  const index = yield* step(read(0, INDEX.size));
  const [count, end] = [INDEX.count(index), INDEX.end(index)];
  if (end < INDEX.size)
    throw formatError(`The newest dive is said to end at ${hexNumber(end)}, outside the dive memory`);
  const entries: Entry[] = [];
  for (let next = INDEX.size; entries.length < count && next !== end && next < MEMORY_SIZE;) {
    const address = next;
    const header = yield* step(read(address, HEADER_SIZE));
    const size = diveSize(header);
    if (address + size > MEMORY_SIZE) break;
    const fingerprint = section(header, 2, 6);
    if (!job.needsKeyOf(fingerprint)) yield* step(read(address, size));
    entries.push({ fingerprint, identity: header, size, fetch: () => read(address, size) });
    next += paddedSize(size);
  }
  if (entries.length < count) job.skip(`The device counts ${count} dives, but its memory holds ${entries.length}`);
  return entries.reverse();
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100 },
  hint: 'The cable must sit firmly on the contacts of the watch.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const version = yield* greet(wire);
    yield* job.identify(deviceOf(version));
    job.emit({ type: 'vendor', data: version });
    const read = remembering(wire, job.progress);
    const entries = yield* listDives(job, read);
    yield* job.offerAll(job.newerThanFingerprint(entries), Progress.hidden);
    // The conversation that has met real watches goes on to the end of the memory.
    if (!entries.some(({ fingerprint }) => job.needsKeyOf(fingerprint))) yield* step(read(0, MEMORY_SIZE));
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      yield* greet(wire);
      yield* step(setClock(wire, now));
    }),

  ...memoryAccess(function* (wire) {
    const version = yield* greet(wire);
    return {
      memory: { size: MEMORY_SIZE, packetSize: PACKET_SIZE, read: (address, size) => readMemory(wire, address, size) },
      describe: () => [
        { type: 'devinfo', ...deviceOf(version) },
        { type: 'vendor', data: version },
      ],
    };
  }),
};
