import { concat, map, type Observable } from 'rxjs';
import {
  bytes, formatError, newestFirst, purge, step, u32le, type Backend, type Entry, type Wire
} from '../../../driver/index.js';
import { fingerprintOf, HEADER_SIZE, identityOf, startOf } from './header.js';
import { countDives, HEADER, PROFILE, readAddress, readBulk, readFirmware, setClock } from './protocol.js';

const FIRMWARE_BITS = 0x3f;
const HEADERS_SHARE = 0.1;

function readEntry(wire: Wire, number: number): Observable<Entry> {
  const entryOf = (header: Uint8Array): Entry => {
    const finding = `The header of dive ${number} has ${header.length} bytes, not ${HEADER_SIZE}`;
    if (header.length < HEADER_SIZE) throw formatError(finding);
    if (header.length > HEADER_SIZE) wire.warn('unknown-device', `${finding}; the others are left out`);
    return {
      fingerprint: fingerprintOf(header),
      identity: identityOf(header),
      start: () => startOf(header),
      fetch: (progress) =>
        readBulk(wire, PROFILE, number, progress).pipe(
          map((profile) => bytes(header.subarray(0, HEADER_SIZE), profile)),
        ),
    };
  };
  return readBulk(wire, HEADER, number).pipe(map(entryOf));
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 4, quiet: 300 },
  hint: 'Wake it, and close any other app that connects to it.',

  download: newestFirst(
    function* (wire, job) {
      yield* step(purge(wire, 'both'));
      const firmware = (yield* step(readFirmware(wire))) & FIRMWARE_BITS;
      const serial = u32le(yield* step(readAddress(wire)), 0);
      yield* job.identify({ model: 0, firmware, serial });

      const count = yield* step(countDives(wire));
      const listing = job.progress.part(0, HEADERS_SHARE);
      for (let number = 1; number <= count; number++) {
        const entry = yield* job.attempt(`Dive ${number}`, readEntry(wire, number));
        listing.report(number, count);
        if (entry) yield entry;
      }
    },
    { listsFirst: true },
  ),

  timesync: (wire, _, now) => concat(purge(wire, 'both'), setClock(wire, now)),
};
