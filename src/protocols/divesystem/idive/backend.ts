import { concat, tap, type Observable } from 'rxjs';
import {
  field, formatError, joinBytes, lastOf, newestFirst, readFields, resyncAndRetry, step, steps, u16le, u32le,
  type Backend, type Entry, type Job, type Progress, type Walk
} from '../../../driver/index.js';
import { fwupdate } from './firmware.js';
import { recordsOf, type RecordFormat } from './generations.js';
import { fingerprintOf, HEADER, identityOf, startOf } from './header.js';
import { generationOf } from './models.js';
import * as idive from './protocol.js';

const IDENTITY = { model: field(0, u16le), firmware: field(2, u32le), serial: field(6, u32le) };
const RANGE = { oldest: field(0, u16le), newest: field(2, u16le) };

interface Logbook extends idive.Device {
  format: RecordFormat;
  /** The header that was read last, whose dive the device has selected. */
  selected?: Uint8Array;
}

function readDive(logbook: Logbook, number: number, header: Uint8Array, progress: Progress): Observable<Uint8Array> {
  const { wire, format } = logbook;
  const count = HEADER.count(header);
  const reselect = idive.select(logbook, number, header);
  return steps(function* () {
    if (logbook.selected !== header) {
      logbook.selected = undefined;
      yield* step(reselect.pipe(resyncAndRetry(wire)));
    }
    const answers: Uint8Array[] = [];
    for (let first = 1; first <= count; first += format.perAnswer) {
      progress.report(first, count + 1);
      answers.push(yield* step(idive.readRecords(logbook, { format, first, previous: lastOf(answers), reselect })));
    }
    // The last answer is filled up with junk.
    return joinBytes([header, ...answers]).slice(0, header.length + count * format.size);
  });
}

const entryFor = (logbook: Logbook, number: number, header: Uint8Array): Entry => ({
  fingerprint: fingerprintOf(header),
  identity: identityOf(header),
  number,
  size: header.length + HEADER.count(header) * logbook.format.size,
  start: () => startOf(logbook.generation, header),
  fetch: (progress) => readDive(logbook, number, header, progress),
});

function* walk(job: Job, logbook: Logbook, range: Uint8Array): Walk {
  const { oldest, newest } = readFields(RANGE, range);
  if (oldest > newest) throw formatError(`The device numbers its dives from ${oldest} to ${newest}, which cannot be`);
  for (let number = newest; number >= oldest; number--) {
    const reading = idive.readHeader(logbook, number, logbook.selected).pipe(
      tap((header) => {
        if (!header) job.skip(`The device cannot read dive ${number}, as after a loss of power under water`);
      }),
    );
    logbook.selected = yield* job.attempt(`Dive ${number}`, reading);
    const progress = job.progress.part(newest - number, newest - number + 1, newest - oldest + 1);
    if (logbook.selected) yield { ...entryFor(logbook, number, logbook.selected), progress };
  }
}

export const backend: Backend = {
  policy: { timeout: 1000, retries: 9, quiet: 100, isSpare: (surplus) => !surplus.includes(idive.START) },
  policyOn: { ble: { writeSize: 244 } },
  hint: 'Connect its cable, or switch on its Bluetooth mode from the menu.',

  download: newestFirst(function* (wire, job) {
    const device = { wire, generation: generationOf(job.model.number) };
    yield* step(idive.openLine(wire));
    const identity = yield* step(idive.readIdentity(device));
    const info = readFields(IDENTITY, identity);
    yield* job.identify(info);
    job.emit({ type: 'vendor', data: identity });

    const range = yield* step(idive.readRange(device));
    if (range) yield* walk(job, { ...device, format: recordsOf(device.generation, info.firmware) }, range);
  }),

  timesync: (wire, { number }, now) =>
    concat(idive.openLine(wire), idive.setClock(wire, generationOf(number).commands.setClock!, now)),

  fwupdate,

  lacks({ number }, capability) {
    const { setClock, bootloader } = generationOf(number).commands;
    return (capability === 'timesync' && !setClock) || (capability === 'fwupdate' && !bootloader);
  },
};
