import {
  dumping, entryInHand, section, step, steps, u32be, wallTime, wholeIndex, type Backend, type Entry
} from '../../../driver/index.js';
import { LEGACY, START_AT } from '../common/blocks.js';
import { closeUpload, openLine, VALUE, writeValue } from '../common/protocol.js';
import { deviceIn, divesIn, type StoredDive } from './memory.js';
import { uploadMemory } from './protocol.js';

const entryFor = ({ number, data }: StoredDive): Entry => ({
  ...entryInHand(data, section(data, START_AT, 4), section(data, 0, LEGACY.blockSize)),
  number,
  start: () => wallTime(u32be(data, START_AT)),
});

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 200 },
  hint: 'Choose "Upload Log" in its menu just before the download: it stops waiting after a while.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    yield* step(openLine(wire));
    const memory = yield* step(uploadMemory(wire, job.progress));
    yield* job.identify(deviceIn(memory));
    const { dives, broken } = divesIn(memory);
    for (const number of broken)
      job.skip(`Dive ${number} is partly overwritten or was never finished, and is left out`);
    // The dives go first, so that a link which drops now does not cost the whole upload.
    yield dives.map(entryFor);
    yield* step(closeUpload(wire));
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    yield* step(openLine(wire));
    const data = yield* step(uploadMemory(wire, progress));
    yield* step(closeUpload(wire));
    emit({ type: 'devinfo', ...deviceIn(data) });
    return { data };
  }),

  timesync: (wire, _, now) =>
    steps(function* () {
      yield* step(openLine(wire));
      yield* step(writeValue(wire, VALUE.wallTime, () => now().wallSeconds));
    }),
};
