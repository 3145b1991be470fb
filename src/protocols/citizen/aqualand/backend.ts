import { of } from 'rxjs';
import { downloading, dumping, isFilled, step, type Backend } from '../../../driver/index.js';
import { fingerprintOf } from './format.js';
import { readDive } from './protocol.js';

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 300 },
  hint: 'Put the watch in its interface, and in its transfer mode.',

  download: downloading(function* (wire, job) {
    // The watch tells nothing of itself.
    yield* job.identify({ model: job.model.number, firmware: 0, serial: 0 });
    const data = yield* step(readDive(wire, job.progress));
    const dive = { fingerprint: fingerprintOf(data), size: data.length, fetch: () => of(data) };
    if (!isFilled(data, 0xff) && !job.endsAt(dive)) yield* job.offer(dive, job.progress.rest());
  }),

  dump: dumping(function* (wire, { progress }) {
    const data = yield* step(readDive(wire, progress));
    return { data };
  }),

  dumpHoldsDives: true,
};
