import { concatMap } from 'rxjs';
import { downloading, section, step, type Backend, type Entry } from '../../../driver/index.js';
import { exit, setClock } from '../common/prompt.js';
import { HEADER_SIZE, slotsNewestFirst } from '../common/slots.js';
import { FINGERPRINT_SIZE } from '../common/summary.js';
import { HEADER, profileSize, SUMMARY_AT } from './header.js';
import { connect, readDive, readHeaders, readVersion } from './protocol.js';

const INDEX_SHARE = 0.3;

export const backend: Backend = {
  policy: { timeout: 3000, retries: 4, quiet: 1000 },
  hint: 'Switch on its Bluetooth mode from the menu.',

  download: downloading(function* (wire, job) {
    const device = yield* step(connect(wire));
    const { serial, firmware } = yield* step(readVersion(device));
    yield* job.identify({ model: 0, firmware, serial });
    const headers = yield* step(readHeaders(device, job.progress.part(0, INDEX_SHARE)));

    const found: Entry[] = [];
    for (const slot of slotsNewestFirst(headers, (header) => HEADER.number(header))) {
      const header = headers[slot]!;
      const fingerprint = section(header, SUMMARY_AT, FINGERPRINT_SIZE);
      if (job.isFingerprint(fingerprint)) break;
      const profile = profileSize(header);
      if (profile === undefined) {
        job.skip(`Slot ${slot} lists a dive with impossible addresses, which is left out`);
        continue;
      }
      const size = HEADER_SIZE + profile;
      found.push({
        fingerprint,
        identity: header,
        number: HEADER.number(header),
        size,
        fetch: (progress) => readDive(device, slot, header, size, progress),
      });
    }
    yield* job.offerAll(found, job.progress.rest());
  }),

  timesync: (wire, _, now) => connect(wire).pipe(concatMap((device) => setClock(device, now))),
  goodbye: exit,
};
