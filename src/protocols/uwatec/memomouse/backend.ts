import { dumping, formatError, oldestFirst, sameBytes, step } from '../../../driver/index.js';
import type { Backend, ClockPair, Job, Script, Wire } from '../../../driver/index.js';
import { deviceOf, entryFor, fingerprintOf, latestOf, STAMP, stampOf } from '../common/aladin-record.js';
import { contentsOf, type Contents } from './log.js';
import { aladinOf, holds, isUsable, readMark, writeMark, type Mark } from './mark.js';
import { hangUp, receiveLog, TIMEOUT } from './protocol.js';

interface Received extends Contents {
  clock: ClockPair;
  /** The mark behind which the dives were left out. */
  behind?: Mark;
}

/** The time must be given before the Aladin is known. If it was the wrong one, the user has to start another transfer. */
function* receive(wire: Wire, job: Job, guess?: Mark): Script<Received> {
  const behind = guess && isUsable(guess) ? guess : undefined;
  const bar = job.progress.rest().part(0, behind ? 0.5 : 0.99);
  const { log, clock } = yield* step(receiveLog(wire, job.emit, bar, behind?.stamp));
  const contents = contentsOf(log);
  if (!behind || holds(behind, contents.records, clock)) return { ...contents, clock, behind };
  wire.warn('retry', 'This is another Aladin than last time, or its clock was reset; asking for all its dives');
  return yield* receive(wire, job);
}

export const backend: Backend = {
  policy: { timeout: TIMEOUT, retries: 4, quiet: 200 },
  hint: 'The Memomouse needs the DTR line, which some adapters and all network bridges lack.',
  dumpHoldsDives: true,

  download: oldestFirst(function* (wire, job, since) {
    const guess = readMark(yield* job.likelyMark());
    const { records, cutSize, clock, behind } = yield* receive(wire, job, guess);
    job.clockReads(clock.deviceTime, clock.hostTime);
    if (cutSize > 0)
      job.miss('The newest dives', formatError(`a dive runs past the end of the log, after ${cutSize} bytes`));
    // Only its dives tell which Aladin is plugged in.
    const aladin = behind?.aladin ?? (records[0] && aladinOf(records[0]));
    if (!aladin) return;
    yield* job.identify(deviceOf(aladin));

    const { fingerprint } = since(STAMP.size);
    const passed = behind?.stamp ?? -1;
    const known = records.map((record) => !!fingerprint && sameBytes(fingerprintOf(record), fingerprint));
    const fresh = records.slice(known.lastIndexOf(true) + 1).filter((record) => stampOf(record) > passed);
    yield fresh.map((record) => entryFor(record, clock));
    yield { passed: writeMark({ aladin, stamp: Math.max(passed, latestOf(records)), clock }) };
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    const { log, clock } = yield* step(receiveLog(wire, emit, progress));
    emit({ type: 'clock', ...clock });
    return { data: log };
  }),

  goodbye: hangUp,
};
