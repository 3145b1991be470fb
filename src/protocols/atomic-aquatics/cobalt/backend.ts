import {
  entryInHand, leadingDigits, newestFirst, step, u16le, type Backend, type DeviceInfo
} from '../../../driver/index.js';
import { DiveCursor } from './cursor.js';
import { fingerprintOf, identityOf, startOf } from './layout.js';
import { memorySizeOf } from './models.js';
import { LOGBOOKS, readVersion, type Logbook } from './protocol.js';

/** The device adds to each dive as it sends it, so a full memory gives a little more than it holds. */
const MEMORY_SHARE = 0.99;

export const deviceOf = (version: Uint8Array): DeviceInfo => ({
  model: u16le(version, 12),
  firmware: u16le(version, 8) * 0x10000 + u16le(version, 10),
  serial: leadingDigits(version.subarray(0, 8)),
});

export const downloadOf = (logbook: Logbook): Backend['download'] =>
  newestFirst(function* (wire, job) {
    const version = yield* step(readVersion(wire));
    const device = deviceOf(version);
    job.emit({ type: 'vendor', data: version });
    yield* job.identify(device);

    const progress = job.progress.part(0, MEMORY_SHARE);
    const cursor = new DiveCursor(wire, logbook);
    let received = 0;
    const onBytes = (count: number): void => progress.report(received + count, memorySizeOf(device.model));
    for (let count = 1; ; count++) {
      const dive = yield* job.attempt(`Dive ${count} from the newest`, cursor.next(onBytes));
      if (!dive) continue;
      if (dive.length === 0) return;
      if (cursor.repeatsInARow > 1) return job.doubtEnd();
      received += dive.length;
      if (cursor.repeatsInARow > 0) job.skip(`Dive ${count} from the newest is a copy of a newer one, and is left out`);
      else yield { ...entryInHand(dive, fingerprintOf(dive), identityOf(dive)), start: () => startOf(dive) };
    }
  });

export const backend: Backend = {
  // A full transfer takes about a second, in which nothing is heard.
  policy: { timeout: 2000, retries: 4, quiet: 1500 },
  hint: 'Check that it sits in its adapter. Early firmware does not answer, and must be updated first.',

  download: downloadOf(LOGBOOKS.real),
};
