import {
  formatError, readFields, slices, step, u16be, u32be, wallTime, wholeIndex, type Backend, type Entry, type Wire
} from '../../../driver/index.js';
import { isSpare } from './frames.js';
import { START_MINUTE } from './layout.js';
import { greet, LIST, openLine, readDive, readList, sayGoodbye, serialIn } from './protocol.js';

const LIST_SHARE = 0.05;

function entriesIn(wire: Wire, list: Uint8Array): Entry[] {
  const count = u16be(list, 0);
  const entries = list.subarray(LIST.countSize);
  if (entries.length !== count * LIST.entrySize) {
    throw formatError(`The list of dives has ${entries.length} bytes for ${count} entries of ${LIST.entrySize}`);
  }
  return Array.from(slices(entries, LIST.entrySize), (entry, index) => ({
    fingerprint: entry,
    start: () => wallTime(readFields(START_MINUTE, entry)),
    fetch: (progress) => readDive(wire, index + 1, entry, progress),
  }));
}

export const backend: Backend = {
  // An answer takes 6 to 8 s to begin.
  policy: { timeout: 15_000, retries: 4, quiet: 1000, isSpare },
  hint: 'Switch on its Bluetooth, and check that it is paired with this computer.',

  download: wholeIndex(function* (wire, job) {
    yield* step(openLine(wire));
    const greeting = yield* step(greet(wire));
    yield* job.identify({ model: 0, firmware: 0, serial: u32be(serialIn(greeting), 0) });
    job.emit({ type: 'vendor', data: greeting });

    const entries = entriesIn(wire, yield* step(readList(wire)));
    job.progress.report(LIST_SHARE, 1);
    yield entries;
  }),

  goodbye: sayGoodbye,
};
