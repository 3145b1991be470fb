import { dumping, entryInHand, isFilled, newestFirst, step, type Backend } from '../../../driver/index.js';
import { fingerprintOf, startOf } from './format.js';
import { readDive } from './protocol.js';

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 300 },
  hint: 'Put the watch in its interface, and in its transfer mode.',

  download: newestFirst(function* (wire, job) {
    // The watch tells nothing of itself.
    yield* job.identify({ model: job.model.number, firmware: 0, serial: 0 });
    const data = yield* step(readDive(wire, job.progress));
    const fingerprint = fingerprintOf(data);
    if (!isFilled(data, 0xff)) yield { ...entryInHand(data, fingerprint, fingerprint), start: () => startOf(data) };
  }),

  dump: dumping(function* (wire, { progress }) {
    const data = yield* step(readDive(wire, progress));
    return { data };
  }),

  dumpHoldsDives: true,
};
