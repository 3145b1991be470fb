import { concat, map } from 'rxjs';
import {
  bytes, protocolError, readFields, resyncAndRetry, step, wholeIndex, type Backend, type Entry, type Wire
} from '../../../driver/index.js';
import { ble } from './ble.js';
import {
  entriesNewestFirst, ENTRY, fingerprintOf, isDiveOf, logbookFormat, recordOf, startAt, type LogbookFormat
} from './logbook.js';
import { openLine, type Dialect } from './protocol.js';
import { serial } from './serial.js';
import { DEVICE, formatOf, VERSION_SIZE } from './version.js';

const LOGBOOK_SHARE = 0.05;

const dialectOf = ({ link }: Wire): Dialect => (link.kind === 'ble' ? ble : serial);

function entryFor(wire: Wire, version: Uint8Array, format: LogbookFormat, entry: Uint8Array): Entry {
  const number = ENTRY.number(entry);
  const fingerprint = fingerprintOf(format, entry);
  const toRecord = (dive: Uint8Array): Uint8Array => {
    if (isDiveOf(format, entry, dive)) return recordOf({ version, entry, dive });
    throw protocolError(`Reading dive ${number} failed: its number or date is not the one in the list of dives`);
  };
  return {
    fingerprint,
    identity: bytes(entry.subarray(0, 3), fingerprint),
    number,
    start: () => startAt(fingerprint, 0),
    fetch: (progress) => dialectOf(wire).readDive(wire, number, progress).pipe(map(toRecord), resyncAndRetry(wire)),
  };
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 500 },
  policyOn: { ble: { timeout: 5000 } },
  hint: 'Put it in its PC Link mode, and on its interface.',

  download: wholeIndex(function* (wire, job) {
    const dialect = dialectOf(wire);
    const warn = (message: string): void => wire.warn('unknown-device', message);
    yield* step(openLine(wire));
    const version = yield* step(dialect.readVersion(wire));
    if (version.length > VERSION_SIZE.withFormat) warn(`The version has ${version.length} bytes, more than are known`);
    job.emit({ type: 'vendor', data: version });
    yield* job.identify(readFields(DEVICE, version));

    const format = logbookFormat(formatOf(version, warn));
    const logbook = yield* step(dialect.readLogbook(wire, format, job.progress.part(0, LOGBOOK_SHARE)));
    yield entriesNewestFirst(format, logbook).map((entry) => entryFor(wire, version, format, entry));
  }),

  timesync: (wire, _, now) => concat(openLine(wire), dialectOf(wire).setClock(wire, now)),

  goodbye: (wire) => dialectOf(wire).exit(wire),
};
