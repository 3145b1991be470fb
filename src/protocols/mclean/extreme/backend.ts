import { concat } from 'rxjs';
import { entryInHand, newestFirst, step, type Backend, type Entry } from '../../../driver/index.js';
import { isSpare } from '../../tecdiving/divecomputereu/frames.js';
import { HEADER_SIZE, KNOWN_FORMAT, SERIAL_RADIX, SETTINGS, startOf } from './layout.js';
import * as extreme from './protocol.js';

/** The serial number is of any length, and a record needs 32 bits. */
const hashOf = (serial: Uint8Array): number => serial.reduce((hash, value) => (hash * SERIAL_RADIX + value) >>> 0, 0);

/** There is no index, so a dive is known only once it has come. */
const entryFor = (dive: Uint8Array, index: number): Entry => ({
  ...entryInHand(dive, dive.subarray(SETTINGS.size, SETTINGS.size + 4), dive.subarray(SETTINGS.size, HEADER_SIZE)),
  number: index + 1,
  start: () => startOf(dive),
});

export const backend: Backend = {
  // An answer takes 6 to 8 s to begin.
  policy: { timeout: 15_000, retries: 4, quiet: 1000, isSpare },
  policyOn: { ble: { writeSize: 244 } },
  hint: 'Switch it on, and connect its cable or its Bluetooth.',

  download: newestFirst(function* (wire, job) {
    yield* step(extreme.openLine(wire));
    const firmware = yield* step(extreme.readFirmware(wire));
    const serial = hashOf(yield* step(extreme.readSerial(wire)));
    yield* job.identify({ model: job.model.number, firmware, serial });

    const configuration = yield* step(extreme.readConfiguration(wire));
    const [format, count] = [SETTINGS.format(configuration), SETTINGS.diveCount(configuration)];
    if (format !== KNOWN_FORMAT) {
      wire.warn(
        'unknown-device',
        `The configuration's format ${format} is not known, so its count of ${count} dives may be wrong`,
      );
      job.doubtEnd();
    }

    for (let index = count - 1; index >= 0; index--) {
      const share = job.progress.part(count - index - 1, count - index, count);
      const dive = yield* job.attempt(`Dive ${index + 1}`, extreme.readDive(wire, index, share));
      if (dive) yield { ...entryFor(dive, index), progress: share.rest() };
    }
  }),

  // The device does not answer, and a session says goodbye only to one that has spoken.
  timesync: (wire, _, now) => concat(extreme.openLine(wire), extreme.setClock(wire, now), extreme.close(wire)),

  goodbye: extreme.close,
};
