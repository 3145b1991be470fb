import { concat } from 'rxjs';
import {
  bigEndian,
  bytes,
  downloading,
  formatError,
  fromAscii,
  step,
  type Backend,
  type Entry,
  type Job,
  type Wire,
} from '../../../driver/index.js';
import { linesOf, type LineOf } from './log.js';
import { openLine, readDive, readFirmware, readList, setClock, type Terminal } from './protocol.js';
import { Receiver } from './xmodem.js';

interface Listed {
  begin: LineOf<'dive'>;
  end?: LineOf<'enddive'>;
}

const LIST_SHARE = 0.05;

/** Newest first, by their numbers. */
function divesIn(list: Uint8Array, wire: Wire, job: Job): Listed[] {
  const dives: Listed[] = [];
  let current: Listed | undefined;
  let isWhole = false;
  for (const line of linesOf(list)) {
    if (line.type === 'dive') dives.push((current = { begin: line }));
    if (line.type === 'enddive' && current) current.end ??= line;
    if (line.type === 'endlog') isWhole = true;
    if (line.type !== 'unreadable') continue;
    const trouble = `Line ${line.lineNumber} of the list of dives is not understood`;
    if (line.keyword === 'dive' || line.keyword === 'enddive') {
      current = undefined;
      job.miss('A dive', formatError(trouble));
    } else wire.warn('unknown-device', trouble);
  }
  if (dives.length > 0 && !isWhole) job.miss('The newest dives', formatError('The list of dives has no end'));
  return dives.reverse().sort((a, b) => b.begin.number - a.begin.number);
}

const entryFor = (terminal: Terminal, { begin, end }: Listed): Entry => ({
  fingerprint: bytes(bigEndian(begin.timestamp, 8)),
  identity: fromAscii(`${begin.text} ${end?.text}`),
  number: begin.number,
  fetch: (progress) => readDive(terminal, begin, progress),
});

export const backend: Backend = {
  policy: { timeout: 4000, retries: 4, quiet: 300 },
  hint: 'Wake it, and check that no phone is connected to it.',

  download: downloading(function* (wire, job) {
    const terminal = { wire, receiver: new Receiver(wire) };
    yield* step(openLine(wire));
    // No command for its serial number is known.
    yield* job.identify({ model: 0, firmware: yield* step(readFirmware(terminal)), serial: 0 });
    const list = yield* step(readList(terminal, job.progress.part(0, LIST_SHARE)));

    const found: Entry[] = [];
    for (const dive of divesIn(list, wire, job)) {
      const entry = entryFor(terminal, dive);
      if (job.isFingerprint(entry.fingerprint)) break;
      if (dive.end) found.push(entry);
      else job.skip(`Dive ${entry.number} is listed without an end, and is left out`);
    }
    yield* job.offerAll(found, job.progress.rest());
  }),

  timesync: (wire, _, now) => concat(openLine(wire), setClock(wire, now)),
};
