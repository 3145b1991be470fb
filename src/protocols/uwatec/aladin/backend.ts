import { dumping, step, wholeIndex, type Backend } from '../../../driver/index.js';
import { entryFor } from '../common/aladin-record.js';
import { clockOf, deviceIn, recordsIn } from './memory.js';
import { receiveMemory } from './protocol.js';

export const backend: Backend = {
  // A resting Aladin sends a zero every 7 or 8 ms, so the line is never quiet.
  policy: { timeout: 3000, retries: 4, quiet: 0 },
  hint: 'Wet its contacts, and start the transfer by opening its logbook.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    const { dump, hostTime } = yield* step(receiveMemory(wire, job.emit, job.progress.part(0, 0.99)));
    const deviceTime = clockOf(dump);
    job.clockReads(deviceTime, hostTime);
    yield* job.identify(deviceIn(dump));
    yield recordsIn(dump).map((record) => entryFor(record, { deviceTime, hostTime }));
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const { dump, hostTime } = yield* step(receiveMemory(wire, emit, progress.part(0, 0.99)));
    emit({ type: 'clock', deviceTime: clockOf(dump), hostTime });
    return { data: dump };
  }),
};
