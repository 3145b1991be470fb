import { defer, map, of } from 'rxjs';
import {
  backwards,
  bytes,
  downloading,
  dumping,
  formatError,
  hexNumber,
  joinBytes,
  memoryAccess,
  preview,
  step,
  type Backend,
  type BackwardReader,
  type Entry,
  type Job,
  type Memory,
  type Model,
  type Script,
  type VendorEvent,
  type Wire,
} from '../../../driver/index.js';
import { configOf, divesOf, pointsIntoProfiles, type Config, type LoggedDive } from './logbook.js';
import { ID, modelNamedIn, modelNumbered, type CochranModel } from './models.js';
import { readConfigPage, readId, readMemory } from './protocol.js';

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

const memoryOf = (wire: Wire, model: CochranModel, packetSize: number): Memory => ({
  size: model.profiles.end,
  packetSize,
  read: (address, size) => readMemory(wire, model, address, size),
});

function entriesFor(job: Job, before: BackwardReader, { number, header, fingerprint, profile }: LoggedDive): Entry[] {
  if (profile === 'corrupt-entry') {
    job.skip('An entry of the logbook is corrupt, and is left out');
    return [];
  }
  const dive = { number, fingerprint, identity: header };
  if (typeof profile === 'string') {
    const fetch: Entry['fetch'] = () =>
      defer(() => {
        job.skip(`The profile of dive ${number} ${PROFILE_TROUBLE[profile]}, so only its summary is delivered`);
        return of(bytes(header));
      });
    return [{ ...dive, size: header.length, fetch }];
  }
  const { back, gap, size } = profile;
  const fetch: Entry['fetch'] = (progress) =>
    before(back, gap + size, progress).pipe(map((stretch) => bytes(header, stretch.subarray(0, size))));
  return [{ ...dive, size: header.length + size, fetch }];
}

export const backend: Backend = {
  policy: { timeout: 5000, retries: 4, quiet: 200 },
  hint: 'The cable must touch the contacts, which must be clean and dry.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const { model, config } = yield* introduce(wire, job.model, job.emit);
    yield* job.identify({ model: model.number, firmware: 0, serial: config.serial });
    if (config.diveCount === 0) return;
    if (!pointsIntoProfiles(model, config.head)) {
      throw formatError(`The newest dive is said to end at ${hexNumber(config.head)}, outside the dive memory`);
    }

    const size = Math.min(config.diveCount, model.logbook.slots) * model.entry.size;
    const logbook = yield* step(
      readMemory(wire, model, model.logbook.address, size, job.progress.part(0, LOGBOOK_SHARE)),
    );
    const before = backwards(memoryOf(wire, model, model.packetSize), model.profiles, config.head);
    const dives = job.newerThanFingerprint(divesOf(model, config, logbook));
    yield* job.offerAll(
      dives.flatMap((dive) => entriesFor(job, before, dive)),
      job.progress.rest(),
    );
  }),

  ...memoryAccess(function* (wire, chosen) {
    const { model } = yield* greet(wire, chosen);
    return { memory: memoryOf(wire, model, model.fastRead ? model.profiles.end : LONGEST_SLOW_READ) };
  }),

  // A dump is one answer that takes minutes, so its progress must move within that answer.
  dump: dumping(function* (wire, { model: chosen, progress, emit }) {
    const { model } = yield* introduce(wire, chosen, emit);
    const { address } = model.logbook;
    const data = yield* step(readMemory(wire, model, address, model.profiles.end - address, progress));
    return { address, data };
  }),
};
