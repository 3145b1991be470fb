import { concatMap } from 'rxjs';
import { section, step, wholeIndex, type Backend, type Entry, type Job } from '../../../driver/index.js';
import { earlyStart } from '../common/early-parser.js';
import { exit, setClock, type Prompt } from '../common/prompt.js';
import { HEADER_SIZE, slotsNewestFirst } from '../common/slots.js';
import { FINGERPRINT_SIZE } from '../common/summary.js';
import { HEADER, profileSize, SUMMARY_AT } from './header.js';
import { FORMATS } from './parser.js';
import { connect, readDive, readHeaders, readVersion } from './protocol.js';

const INDEX_SHARE = 0.3;

function* entriesIn(headers: Uint8Array[], device: Prompt, job: Job): Iterable<Entry> {
  for (const slot of slotsNewestFirst(headers, (header) => HEADER.number(header))) {
    const header = headers[slot]!;
    const profile = profileSize(header);
    if (profile === undefined) {
      job.skip(`Slot ${slot} lists a dive with impossible addresses, which is left out`);
      continue;
    }
    const size = HEADER_SIZE + profile;
    yield {
      fingerprint: section(header, SUMMARY_AT, FINGERPRINT_SIZE),
      identity: header,
      number: HEADER.number(header),
      size,
      start: () => earlyStart(header, HEADER.version(header), FORMATS),
      fetch: (progress) => readDive(device, slot, header, size, progress),
    };
  }
}

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 1000 },
  hint: 'Switch on its Bluetooth mode from the menu.',

  download: wholeIndex(function* (wire, job) {
    const device = yield* step(connect(wire));
    const { serial, firmware } = yield* step(readVersion(device));
    yield* job.identify({ model: 0, firmware, serial });
    const headers = yield* step(readHeaders(device, job.progress.part(0, INDEX_SHARE)));
    yield entriesIn(headers, device, job);
  }),

  timesync: (wire, _, now) => connect(wire).pipe(concatMap((device) => setClock(device, now))),
  goodbye: (wire) => exit(wire),
};
