import {
  bytes, dumping, entryInHand, formatError, hexNumber, isFilled, ringDistance, ringSize, section, slices, step, toHex,
  u16be, u32be, wholeIndex, type Backend, type DeviceEvent, type DeviceInfo, type Entry, type Job, type Script,
  type Wire
} from '../../../driver/index.js';
import { BLOCK_SIZE, LOGBOOK, RING, START_SIZE, startOf, VERSION } from './layout.js';
import { disconnect, openLine, readDump, readVersion } from './protocol.js';

function* greet(wire: Wire, emit: (event: DeviceEvent) => void): Script<DeviceInfo> {
  yield* step(openLine(wire));
  const version = yield* step(readVersion(wire));
  emit({ type: 'vendor', data: version });
  return { model: 0, firmware: 0, serial: u32be(version, VERSION.serialAt) };
}

/** Newest first. A profile ends where that of the next newer dive begins. */
function logbookOf(memory: Uint8Array): { fingerprint: Uint8Array; begin: number; end: number }[] {
  const starts = [...slices(section(memory, LOGBOOK.startsAt, LOGBOOK.capacity * START_SIZE), START_SIZE)];
  const unused = starts.findIndex((start) => isFilled(start, 0));
  const addressOf = (place: number): number =>
    u16be(memory, place < 0 ? LOGBOOK.headAt : LOGBOOK.addressesAt + 2 * place);
  return starts
    .slice(0, unused < 0 ? undefined : unused)
    .map((fingerprint, place) => ({ fingerprint, begin: addressOf(place), end: addressOf(place - 1) }));
}

function* entriesIn(memory: Uint8Array, job: Job): Generator<Entry> {
  const ring = memory.subarray(RING.begin, RING.end);
  const twiceRound = bytes(ring, ring);
  let walked = 0;
  for (const { fingerprint, begin, end } of logbookOf(memory)) {
    const name = `Dive ${toHex(fingerprint)}`;
    const stray = [begin, end].find((address) => address < RING.begin || address >= RING.end);
    const size = ringDistance(RING, begin, end);
    if (stray !== undefined)
      job.miss(name, formatError(`The address ${hexNumber(stray)} lies outside the dive memory`));
    else if ((walked += size) > ringSize(RING)) job.skip(`${name} has been overwritten, and is left out`);
    else {
      const data = bytes(fingerprint, section(twiceRound, begin - RING.begin, size));
      yield { ...entryInHand(data, fingerprint), start: () => startOf(data) };
    }
  }
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 300 },
  hint: 'The device must be switched on, and ready to connect to a PC.',
  dumpHoldsDives: true,
  goodbye: disconnect,

  download: wholeIndex(function* (wire, job) {
    yield* job.identify(yield* greet(wire, job.emit));
    const dump = yield* step(readDump(wire, job.progress.part(0, 0.99)));
    yield entriesIn(dump.subarray(BLOCK_SIZE), job);
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    emit({ type: 'devinfo', ...(yield* greet(wire, emit)) });
    return { data: yield* step(readDump(wire, progress)) };
  }),
};
