import { concat, of, type Observable } from 'rxjs';
import {
  formatError, fromAscii, inOneRun, isFilled, joinBytes, leadingDigits, newestFirst, step, steps, u16be, type Backend,
  type Entry, type Job, type Progress, type Script, type Wire
} from '../../../driver/index.js';
import {
  fingerprintOf, FIRST_FORMAT_HEADER_SIZE, headerSize, identityOf, MIN_HEADER_SIZE, profileSize, statedSize
} from './header.js';
import { hasLinkedIndex } from './models.js';
import { startOf } from './parser.js';
import * as excursion from './protocol.js';

/** How a device's dives are found, from the newest back. */
interface Logbook {
  count: number;
  newest: number;
  before(index: number): Observable<number>;
  /** How long this firmware makes a header, whatever format the header claims. */
  usualSize(header: Uint8Array): number;
}

/** Gives the firmware's name. */
function* greet(wire: Wire, job: Job): Script<string> {
  yield* step(excursion.openLine(wire));
  yield* step(excursion.loadSettings(wire));
  const hasLandmark = yield* step(excursion.readHardware(wire));
  const firmware = yield* step(excursion.readFirmware(wire, { asLandmark: !hasLandmark }));
  const serial = yield* step(excursion.readSerial(wire));
  yield* job.identify({
    model: 0,
    firmware: u16be(fromAscii(firmware.padEnd(6, '\0')), 4),
    serial: leadingDigits(serial.subarray(3, 12)),
  });
  return firmware;
}

function* numberedLogbook(wire: Wire): Script<Logbook> {
  const count = yield* step(excursion.readLastNumber(wire));
  return { count, newest: count, before: (index) => of(index - 1), usualSize: () => FIRST_FORMAT_HEADER_SIZE };
}

function* linkedLogbook(wire: Wire): Script<Logbook> {
  const count = yield* step(excursion.readCount(wire));
  const newest = yield* step(excursion.readLastIndex(wire));
  return { count, newest, before: (index) => excursion.readPreviousIndex(wire, index), usualSize: statedSize };
}

const withProfile = (wire: Wire, index: number, header: Uint8Array, progress: Progress): Observable<Uint8Array> =>
  steps<Uint8Array>(function* () {
    const size = profileSize(header);
    const parts = [header];
    for (let offset = 0; offset < size;) {
      progress.report(header.length + offset, header.length + size);
      // The last piece is padded.
      const piece = (yield* step(excursion.readPiece(wire, index, offset))).subarray(0, size - offset);
      parts.push(piece);
      offset += piece.length;
    }
    return joinBytes(parts);
  }).pipe(inOneRun(wire));

const entryAt = (wire: Wire, job: Job, logbook: Logbook, index: number): Observable<Entry> =>
  steps<Entry>(function* () {
    const answer = yield* step(excursion.readHeader(wire, index));
    if (answer.length < MIN_HEADER_SIZE || isFilled(answer, answer[0]!)) {
      return job.skip(`Dive ${index} has no header, and is left out`);
    }
    const size = answer.length === logbook.usualSize(answer) ? answer.length : headerSize(answer);
    if (size < MIN_HEADER_SIZE || size > answer.length) {
      throw formatError(`Its header should have ${size} bytes, but has ${answer.length}`);
    }
    if (size < answer.length) {
      wire.warn('unknown-device', `The header of dive ${index} is followed by more bytes, which are left out`);
    }
    const header = answer.subarray(0, size);
    return {
      fingerprint: fingerprintOf(header),
      identity: identityOf(header),
      number: index,
      size: size + profileSize(header),
      start: () => startOf(header),
      fetch: (progress) => withProfile(wire, index, header, progress),
    };
  });

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 300 },
  hint: 'Wake it, and switch on its Bluetooth.',

  download: newestFirst(function* (wire, job) {
    const firmware = yield* greet(wire, job);
    const logbook = yield* (hasLinkedIndex(firmware) ? linkedLogbook : numberedLogbook)(wire);

    const visited = new Set<number>();
    for (let place = 0, index = logbook.newest; place < logbook.count; place++) {
      if (place > 0) index = yield* step(logbook.before(index));
      if (visited.has(index)) {
        wire.warn('odd-device', `The index leads back to dive ${index} after ${place} of ${logbook.count} dives`);
        return job.doubtEnd();
      }
      visited.add(index);
      const entry = yield* job.attempt(`Dive ${index}`, entryAt(wire, job, logbook, index));
      if (entry) yield { ...entry, progress: job.progress.part(place, place + 1, logbook.count) };
    }
  }),

  timesync: (wire, _, now) => concat(excursion.openLine(wire), excursion.setClock(wire, now)),
};
