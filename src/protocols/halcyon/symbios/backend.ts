import { concat, filter, tap } from 'rxjs';
import {
  bytes, isFilled, littleEndian, purge, readFields, section, slices, step, u16le, wholeIndex, type Backend, type Entry,
  type Job, type Wire
} from '../../../driver/index.js';
import { DEVICE, ENTRY, readDive, readLogbook, readStatus, setClock, STATUS_SIZE } from './protocol.js';

const LOGBOOK_SHARE = 0.05;

function entryFor(wire: Wire, job: Job, entry: Uint8Array): Entry {
  const number = u16le(entry, ENTRY.number);
  const fingerprint = section(entry, ENTRY.fingerprint, ENTRY.fingerprintSize);
  return {
    fingerprint,
    identity: bytes(littleEndian(number, 2), fingerprint),
    number,
    fetch: (progress) =>
      readDive(wire, number, progress).pipe(
        tap((dive) => {
          if (dive.length === 0) job.skip(`Dive ${number} is listed, but the device no longer has it`);
        }),
        filter((dive) => dive.length > 0),
      ),
  };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 300 },
  hint: 'Switch it on, with Bluetooth enabled, and close other apps that connect to it.',

  download: wholeIndex(function* (wire, job) {
    yield* step(purge(wire, 'both'));
    const status = yield* step(readStatus(wire));
    if (status.length > STATUS_SIZE.longest) {
      wire.warn('unknown-device', `The status has ${status.length} bytes, more than are known`);
    }
    job.emit({ type: 'vendor', data: status });
    yield* job.identify(readFields(DEVICE, status));

    const logbook = yield* step(readLogbook(wire, job.progress.part(0, LOGBOOK_SHARE)));
    // The newest entry ends the logbook.
    yield [...slices(logbook.subarray(logbook.length % ENTRY.size), ENTRY.size)]
      .filter((entry) => !isFilled(entry, 0))
      .reverse()
      .map((entry) => entryFor(wire, job, entry));
  }),

  timesync: (wire, _, now) => concat(purge(wire, 'both'), setClock(wire, now)),
};
