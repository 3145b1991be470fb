import { field, readFields, slices, step, u32be, wallTime, wholeIndex, type Backend } from 'divestream/driver';
import { openLine, quit, readDive, readIdentity, readList } from './protocol.js';

const IDENTITY = { model: field(0), firmware: field(1), serial: field(2, u32be) };

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 100 },
  hint: 'Hold both buttons until it shows PC.',

  download: wholeIndex(function* (wire, job) {
    yield* step(openLine(wire));
    yield* job.identify(readFields(IDENTITY, yield* step(readIdentity(wire))));
    const list = yield* step(readList(wire));
    yield Array.from(slices(list, 4), (entry, place) => ({
      fingerprint: entry,
      start: () => wallTime(u32be(entry, 0)),
      fetch: () => readDive(wire, place),
    }));
  }),

  goodbye: quit,
};
