import { joinBytes, NO_BYTES } from '../../streams/bytes/bytes.js';
import { formatError } from '../../streams/errors.js';
import type { LogSource } from './lines.js';
import { entriesOf, type Entry, type Facts } from './reading.js';

/** What the host sent in one go, and all that followed until it sent again. */
export interface Turn {
  /** Its place in the connection, from 0. The first turn has sent nothing. */
  index: number;
  line: number;
  time: number | undefined;
  sent: Uint8Array;
  /** The same, write by write. */
  packets: Uint8Array[];
  replies: Entry[];
}

/** One connection of a log. */
export interface LoggedSession extends Facts {
  /** The keys of the dives that the recorded download did not ask for. */
  notWanted: string[];
  /** What the link answered besides the conversation, in order. */
  controls: { request: number; data: Uint8Array }[];
  lastLine: number;
  /** Reads the traffic from the log, afresh at each call. */
  turns(): Generator<Turn>;
}

const isTraffic = ({ type }: Entry): boolean => type === 'write' || type === 'read' || type === 'damage';

const BESIDE_THE_TURNS: Entry['type'][] = ['facts', 'not-wanted', 'control', 'setup'];

/** Times before this are seconds since a program started, not dates. */
const YEAR_2000 = Date.UTC(2000, 0);

const whole = (turn: Turn): Turn => Object.assign(turn, { sent: joinBytes(turn.packets) });

function* turnsAmong(entries: Iterable<Entry>, from: number, to: number): Generator<Turn> {
  let turn: Turn = { index: 0, line: 1, time: undefined, sent: NO_BYTES, packets: [], replies: [] };
  let position = 0;
  for (const entry of entries) {
    if (position++ < from || BESIDE_THE_TURNS.includes(entry.type)) continue;
    if (position > to) break;
    if (entry.type !== 'write') {
      turn.replies.push(entry);
      continue;
    }
    // How a driver divided its writes means nothing on a serial line.
    if (turn.index === 0 || turn.replies.length > 0) {
      yield whole(turn);
      turn = { index: turn.index + 1, line: entry.line, time: undefined, sent: NO_BYTES, packets: [], replies: [] };
    }
    turn.packets.push(entry.data);
    turn.time = entry.time;
  }
  yield whole(turn);
}

function survey(entries: () => Iterable<Entry>): { sessions: LoggedSession[]; runsBackwards: boolean } {
  const sessions: LoggedSession[] = [];
  let position = 0;
  let current = {
    from: 0,
    hasTraffic: false,
    facts: {} as Facts,
    notWanted: [] as string[],
    controls: [] as LoggedSession['controls'],
    lastLine: 0,
  };
  let firstDate: number | undefined;
  let lastDate: number | undefined;
  const close = (): void => {
    const { from, hasTraffic, facts, notWanted, controls, lastLine } = current;
    const to = position;
    if (hasTraffic)
      sessions.push({ ...facts, notWanted, controls, lastLine, turns: () => turnsAmong(entries(), from, to) });
  };

  for (const entry of entries()) {
    if (entry.type === 'facts' && entry.opens && current.hasTraffic) {
      close();
      const { device, transport } = current.facts;
      current = {
        ...current,
        from: position,
        hasTraffic: false,
        facts: { device, transport },
        notWanted: [],
        controls: [],
      };
    }
    position++;
    if (entry.type === 'facts') Object.assign(current.facts, entry.facts);
    if (entry.type === 'not-wanted') current.notWanted.push(entry.key);
    if (entry.type === 'control') current.controls.push(entry);
    if (isTraffic(entry) || entry.type === 'setup') current.lastLine = entry.line;
    if (entry.type === 'write' || entry.type === 'read') current.hasTraffic = true;
    if (entry.time !== undefined && entry.time > YEAR_2000) {
      firstDate ??= entry.time;
      lastDate = entry.time;
      current.facts.startedAt ??= entry.time;
    }
  }
  close();
  return { sessions, runsBackwards: (lastDate ?? 0) < (firstDate ?? 0) };
}

/** The connections in a log. Throws `data-format` if it holds no traffic. */
export function readLog(source: LogSource): LoggedSession[] {
  const asWritten = survey(() => entriesOf(source));
  let { sessions } = asWritten;
  if (asWritten.runsBackwards) {
    // Apps that show the newest line first are copied from in that order. Times tie, so sorting would not do.
    const reversed = [...entriesOf(source)].reverse();
    ({ sessions } = survey(() => reversed));
  }
  if (sessions.length > 0) return sessions;
  throw formatError(
    'This is not a log of a download: it has no "Write:" or "Read:" lines',
    'Record one with "divestream -l FILE download", or with "dctool -v -l FILE download".',
  );
}
