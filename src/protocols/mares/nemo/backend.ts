import {
  dumping, memoryInHand, newestFirst, step, u8, type Backend, type DeviceEvent, type Entry, type Progress, type Script,
  type Wire
} from '../../../driver/index.js';
import { deviceIn, TRANSFER_SHARE } from '../common/logbook-memory.js';
import { mapAmong, MODEL_ADDRESS } from '../common/ring-layout.js';
import { diveFinder } from '../common/ring-logbook.js';
import { MODELS } from './models.js';
import { openLine, receiveMemory } from './protocol.js';

function* receive(wire: Wire, progress: Progress, emit: (event: DeviceEvent) => void): Script<Uint8Array> {
  yield* step(openLine(wire));
  return yield* step(receiveMemory(wire, emit, progress));
}

export const backend: Backend = {
  // The preamble regains step, so there is no need to wait for the end of a spoilt transfer.
  policy: { timeout: 1000, retries: 2, quiet: 0 },
  hint: 'Put the watch on its interface, and start the transfer on the watch once the download is waiting.',
  dumpHoldsDives: true,

  download: newestFirst(function* (wire, job) {
    const image = yield* receive(wire, job.progress.part(0, TRANSFER_SHARE), job.emit);
    const model = u8(image, MODEL_ADDRESS);
    yield* job.identify(deviceIn(image, model));
    const nextDive = yield* diveFinder(job, memoryInHand(image), mapAmong(MODELS, model), model);
    const entries: Entry[] = [];
    for (let entry; (entry = yield* nextDive());) entries.push(entry);
    yield entries;
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const data = yield* receive(wire, progress, emit);
    emit({ type: 'devinfo', ...deviceIn(data, u8(data, MODEL_ADDRESS)) });
    return { data };
  }),
};
