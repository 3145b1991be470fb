import {
  formatError, hexNumber, memoryAccess, readRange, section, step, steps, wholeIndex, type Backend, type DeviceInfo,
  type Entry, type Job, type MemoryReader, type Progress, type Script, type Wire
} from '../../../driver/index.js';
import { diveSize, HEADER_SIZE, INDEX, MEMORY_SIZE, paddedSize, startOf } from './layout.js';
import { isSpare, memoryOn, openLine, PACKET_SIZE, readVersion, setClock, VERSION } from './protocol.js';

function* greet(wire: Wire): Script<Uint8Array> {
  yield* step(openLine(wire));
  return yield* step(readVersion(wire));
}

const deviceOf = (version: Uint8Array): DeviceInfo => ({ model: 0, firmware: 0, serial: VERSION.serial(version) });

/** A reader that asks for whole packets, and not for those at either end of a range that it already has. */
function remembering(wire: Wire, progress: Progress): MemoryReader {
  const image = new Uint8Array(MEMORY_SIZE);
  const isKnown = new Uint8Array(MEMORY_SIZE / PACKET_SIZE);
  return (address, size) =>
    steps<Uint8Array>(function* () {
      let [first, end] = [Math.floor(address / PACKET_SIZE), Math.ceil((address + size) / PACKET_SIZE)];
      while (first < end && isKnown[first]) first++;
      while (first < end && isKnown[end - 1]) end--;
      const missing = { address: first * PACKET_SIZE, size: (end - first) * PACKET_SIZE };
      const share = progress.part(first, end, isKnown.length);
      image.set(yield* step(readRange(memoryOn(wire), missing, share)), missing.address);
      isKnown.fill(1, first, end);
      return image.slice(address, address + size);
    });
}

/** Walks from the oldest dive to the newest, and gives them newest first. */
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
    entries.push({
      fingerprint,
      identity: header,
      size,
      start: () => startOf(header),
      fetch: () => read(address, size),
    });
    next += paddedSize(size);
  }
  if (entries.length < count) job.skip(`The device counts ${count} dives, but its memory holds ${entries.length}`);
  return entries.reverse();
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100, isSpare },
  hint: 'The cable must sit firmly on the contacts of the watch.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    const version = yield* greet(wire);
    yield* job.identify(deviceOf(version));
    job.emit({ type: 'vendor', data: version });
    const read = remembering(wire, job.progress.part(0, 0.99));
    // The conversation that has met real watches reads all of the memory, in order.
    if (job.demand !== 'some') yield* step(read(0, MEMORY_SIZE));
    yield yield* listDives(job, read);
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      yield* greet(wire);
      yield* step(setClock(wire, now));
    }),

  ...memoryAccess(function* (wire) {
    const version = yield* greet(wire);
    return {
      memory: memoryOn(wire),
      describe: () => [
        { type: 'devinfo', ...deviceOf(version) },
        { type: 'vendor', data: version },
      ],
    };
  }),
};
