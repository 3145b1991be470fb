import { concat } from 'rxjs';
import { dumping, entryInHand, step, wholeIndex, type Backend, type Entry } from '../../../driver/index.js';
import { earlyStart } from '../common/early-parser.js';
import { FINGERPRINT_SIZE } from '../common/summary.js';
import { fwupdate } from './boot-loader.js';
import { deviceIn, logbookIn } from './memory.js';
import { FORMATS, SUMMARY_AT, VERSION } from './parser.js';
import { openLine, readDump, setClock } from './protocol.js';

const TRANSFER_SHARE = 0.99;

const entryFor = (dive: Uint8Array): Entry => ({
  ...entryInHand(dive, dive.subarray(SUMMARY_AT, SUMMARY_AT + FINGERPRINT_SIZE)),
  start: () => earlyStart(dive, VERSION(dive), FORMATS),
});

export const backend: Backend = {
  policy: { timeout: 4000, retries: 4, quiet: 100 },
  hint: 'Wake it, and leave it on its surface screen.',
  dumpHoldsDives: true,

  download: wholeIndex(function* (wire, job) {
    yield* step(openLine(wire));
    const dump = yield* step(readDump(wire, job.progress.part(0, TRANSFER_SHARE)));
    yield* job.identify(deviceIn(dump));
    const { dives, broken } = logbookIn(dump);
    for (const at of broken) job.skip(`The dive at byte ${at} of the memory is not whole, and is left out`);
    yield dives.map(entryFor);
  }),

  dump: dumping(function* (wire, { progress, emit }) {
    yield* step(openLine(wire));
    const data = yield* step(readDump(wire, progress));
    emit({ type: 'devinfo', ...deviceIn(data) });
    return { data };
  }),

  timesync: (wire, _, now) => concat(openLine(wire), setClock(wire, now)),
  fwupdate,
};
