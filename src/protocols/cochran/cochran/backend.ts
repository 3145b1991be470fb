import { map, of, tap } from 'rxjs';
import {
  backwards, bytes, dumping, formatError, hexNumber, joinBytes, memoryAccess, preview, step, wholeIndex, type Backend,
  type BackwardReader, type Entry, type Job, type Model, type Script, type VendorEvent, type Wire
} from '../../../driver/index.js';
import { FORMATS } from './formats.js';
import { configOf, divesOf, pointsIntoProfiles, type Config, type LoggedDive } from './logbook.js';
import { ID, modelNamedIn, modelNumbered, type CochranModel } from './models.js';
import { areHeartbeats, readConfigPage, readerOf, readId } from './protocol.js';

const LOGBOOK_SHARE = 0.15;
/** The slow command has two bytes for its size. */
const LONGEST_SLOW_READ = 0x10000;

const PROFILE_TROUBLE = { overwritten: 'has been overwritten', misplaced: 'is not where its entry says' };

function* greet(wire: Wire, chosen: Model): Script<{ id: Uint8Array; model: CochranModel }> {
  const id = yield* step(readId(wire));
  const named = modelNamedIn(id);
  if (!named) {
    const code = preview(id.subarray(ID.codeAt, ID.codeAt + ID.codeSize));
    wire.warn('unknown-device', `The model code ${code} is not known; going on as for the ${chosen.name}`);
  }
  return { id, model: named ?? modelNumbered(chosen.number)! };
}

/** Emits the identification and the configuration, without which a dump's dives cannot be found. */
function* introduce(
  wire: Wire,
  chosen: Model,
  emit: (event: VendorEvent) => void,
): Script<{ model: CochranModel; config: Config }> {
  const { id, model } = yield* greet(wire, chosen);
  emit({ type: 'vendor', data: id });
  const pages: Uint8Array[] = [];
  while (pages.length < model.config.pages) {
    const data = yield* step(readConfigPage(wire, model, pages.length));
    emit({ type: 'vendor', data });
    pages.push(data);
  }
  return { model, config: configOf(model, joinBytes(pages)) };
}

function* entriesOf(job: Job, model: CochranModel, before: BackwardReader, dives: LoggedDive[]): Generator<Entry> {
  for (const { number, header, fingerprint, profile } of dives) {
    const dive = { number, fingerprint, identity: header, start: () => FORMATS[model.format].summary.start(header) };
    if (profile === 'corrupt-entry') job.skip('An entry of the logbook is corrupt, and is left out');
    else if (typeof profile === 'string') {
      const notice = `The profile of dive ${number} ${PROFILE_TROUBLE[profile]}, so only its summary is delivered`;
      yield { ...dive, size: header.length, fetch: () => of(bytes(header)).pipe(tap(() => job.skip(notice))) };
    } else {
      const { back, gap, size } = profile;
      const fetch: Entry['fetch'] = (progress) =>
        before(back, gap + size, progress).pipe(map((stretch) => bytes(header, stretch.subarray(0, size))));
      yield { ...dive, size: header.length + size, fetch };
    }
  }
}

export const backend: Backend = {
  policy: { timeout: 5000, retries: 4, quiet: 200, isSpare: areHeartbeats },
  hint: 'The cable must touch the contacts, which must be clean and dry.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    const { model, config } = yield* introduce(wire, job.model, job.emit);
    yield* job.identify({ model: model.number, firmware: 0, serial: config.serial });
    if (config.diveCount === 0) return;
    if (!pointsIntoProfiles(model, config.head)) {
      throw formatError(`The newest dive is said to end at ${hexNumber(config.head)}, outside the dive memory`);
    }

    const size = Math.min(config.diveCount, model.logbook.slots) * model.entry.size;
    const read = readerOf(wire, model);
    const logbook = yield* step(read(model.logbook.address, size, job.progress.part(0, LOGBOOK_SHARE)));
    const { profiles, packetSize } = model;
    const before = backwards({ size: profiles.end, packetSize, read }, profiles, config.head);
    yield entriesOf(job, model, before, divesOf(model, config, logbook));
  }),

  ...memoryAccess(function* (wire, chosen) {
    const { model } = yield* greet(wire, chosen);
    const size = model.profiles.end;
    return { memory: { size, packetSize: model.fastRead ? size : LONGEST_SLOW_READ, read: readerOf(wire, model) } };
  }),

  // A dump is one answer that takes minutes, so its progress must move within that answer.
  dump: dumping(function* (wire, { model: chosen, progress, emit }) {
    const { model } = yield* introduce(wire, chosen, emit);
    const { address } = model.logbook;
    const data = yield* step(readerOf(wire, model)(address, model.profiles.end - address, progress));
    return { address, data };
  }),
};
