import type { DeviceEvent, MemoryEvent } from '../../../streams/events.js';
import { Progress } from '../../../streams/progress.js';
import { step, steps } from '../../../streams/steps.js';
import type { Backend } from '../../family.js';
import { downloading } from '../../job.js';
import { offerRecords } from '../aladin-record.js';
import { clockOf, deviceIn, recordsIn } from './memory.js';
import { receiveMemory } from './protocol.js';

export const backend: Backend = {
  // A resting Aladin sends a zero every 7 or 8 ms, so the line is never quiet.
  policy: { timeout: 3000, retries: 4, quiet: 0 },
  hint: 'Wet its contacts, and start the transfer by opening its logbook.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const { dump, hostTime } = yield* step(receiveMemory(wire, job.emit, job.progress.part(0, 0.99)));
    job.clockReads(clockOf(dump), hostTime);
    yield* job.identify(deviceIn(dump));
    yield* offerRecords(job, recordsIn(dump));
  }),

  dump: (wire) =>
    steps<DeviceEvent | MemoryEvent>(function* (emit) {
      const progress = Progress.bar(emit);
      progress.report(0, 1);
      const { dump, hostTime } = yield* step(receiveMemory(wire, emit, progress.part(0, 0.99)));
      progress.finish();
      emit({ type: 'clock', deviceTime: clockOf(dump), hostTime });
      return { type: 'memory', address: 0, data: dump };
    }),
};
