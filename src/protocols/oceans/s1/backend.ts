import { concat } from 'rxjs';
import {
  bigEndian, bytes, formatError, fromAscii, step, wholeIndex, type Backend, type Entry, type Job, type Wire
} from '../../../driver/index.js';
import { linesOf, startOf, type LineOf } from './log.js';
import { openLine, readDive, readFirmware, readList, setClock, type Terminal } from './protocol.js';
import { Receiver } from './xmodem.js';

interface Listed {
  begin: LineOf<'dive'>;
  /** The text of its last line. */
  end?: string;
}

const LIST_SHARE = 0.05;

/** Newest first, by their numbers. */
function divesIn(list: Uint8Array, wire: Wire, job: Job): Listed[] {
  const dives: Listed[] = [];
  let current: Listed | undefined;
  let isWhole = false;
  for (const line of linesOf(list)) {
    const keyword = line.type === 'unreadable' ? line.keyword : line.type;
    if (line.type === 'dive') dives.push((current = { begin: line }));
    if (keyword === 'enddive' && current) current.end ??= line.text;
    if (keyword === 'endlog') isWhole = true;
    if (line.type !== 'unreadable') continue;
    const trouble = `Line ${line.lineNumber} of the list of dives is not understood`;
    if (keyword === 'dive') {
      current = undefined;
      job.miss('A dive', formatError(trouble));
    } else wire.warn('unknown-device', trouble);
  }
  if (dives.length > 0 && !isWhole) wire.warn('odd-device', 'The list of dives has no line "endlog"');
  return dives.reverse().sort((a, b) => b.begin.number - a.begin.number);
}

function* entriesOf(terminal: Terminal, job: Job, list: Uint8Array): Generator<Entry> {
  for (const { begin, end } of divesIn(list, terminal.wire, job)) {
    if (end === undefined) job.skip(`Dive ${begin.number} is listed without an end, and is left out`);
    else
      yield {
        fingerprint: bytes(bigEndian(begin.timestamp, 8)),
        identity: fromAscii(`${begin.text} ${end}`),
        number: begin.number,
        start: () => startOf(begin),
        fetch: (progress) => readDive(terminal, begin, progress),
      };
  }
}

export const backend: Backend = {
  policy: { timeout: 4000, retries: 4, quiet: 300 },
  hint: 'Wake it, and check that no phone is connected to it.',

  download: wholeIndex(function* (wire, job) {
    const terminal = { wire, receiver: new Receiver(wire) };
    yield* step(openLine(wire));
    // No command for its serial number is known.
    yield* job.identify({ model: 0, firmware: yield* step(readFirmware(terminal)), serial: 0 });
    const list = yield* step(readList(terminal, job.progress.part(0, LIST_SHARE)));
    yield entriesOf(terminal, job, list);
  }),

  timesync: (wire, _, now) => concat(openLine(wire), setClock(wire, now)),
};
