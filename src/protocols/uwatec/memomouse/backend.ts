import { downloading, dumping, formatError, step, type Backend } from '../../../driver/index.js';
import { deviceOf, offerRecords } from '../common/aladin-record.js';
import { clockOf, contentsOf } from './log.js';
import { hangUp, receiveLog, TIMEOUT } from './protocol.js';

export const backend: Backend = {
  policy: { timeout: TIMEOUT, retries: 4, quiet: 200 },
  hint: 'The Memomouse needs the DTR line, which some adapters and all network bridges lack.',
  dumpHoldsDives: true,

  download: downloading(function* (wire, job) {
    const { log, hostTime } = yield* step(receiveLog(wire, job.emit, job.progress.part(0, 0.99)));
    job.clockReads(clockOf(log), hostTime);
    const { records, cutSize } = contentsOf(log);
    if (cutSize > 0)
      job.miss('The newest dives', formatError(`a dive runs past the end of the log, after ${cutSize} bytes`));
    // Only its dives tell which Aladin is plugged in.
    const oldest = records.at(-1);
    if (!oldest) return;
    yield* job.identify(deviceOf(oldest));
    yield* offerRecords(job, records);
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const { log, hostTime } = yield* step(receiveLog(wire, emit, progress));
    emit({ type: 'clock', deviceTime: clockOf(log), hostTime });
    return { data: log };
  }),

  goodbye: hangUp,
};
