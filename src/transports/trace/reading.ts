import { fromHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import type { Operation, TransportKind } from '../../streams/wire/link.js';
import { linesOf, type LogSource } from './lines.js';
import {
  IOCTLS, KEY_PHRASES, OPERATION_PHRASES, OPTION_PHRASES, STATUS_PHRASES, STOPPED_PHRASE, TRANSPORT_NUMBERS
} from './phrases.js';

/** What a log says about one connection, apart from its traffic. */
export interface Facts {
  device?: string;
  transport?: TransportKind;
  operation?: Operation;
  /** In milliseconds since 1970. */
  startedAt?: number;
  fingerprint?: Uint8Array;
  checkpoint?: string;
  likelyCheckpoint?: string;
  /** The host's time when the device's clock was read, in seconds. */
  hostTime?: number;
  verify?: boolean;
  listFirst?: boolean;
  confirmsEnd?: boolean;
}

type Message =
  | { type: 'write' | 'read'; data: Uint8Array }
  | { type: 'timed-out' | 'purge' | 'error' | 'dropped' | 'stopped' }
  /** The line is set up. It counts only towards where the log ends. */
  | { type: 'setup' }
  /** Something is missing from the log here. */
  | { type: 'damage'; reason: string }
  /** `opens` marks what an application logs as it connects. */
  | { type: 'facts'; facts: Facts; opens?: boolean }
  | { type: 'control'; request: number; data: Uint8Array }
  | { type: 'not-wanted'; key: string };

/** An ioctl takes two lines. */
type IoctlHalf = { type: 'ioctl'; request: number } | { type: 'ioctl-data'; data: Uint8Array };

/** `time` is in milliseconds, on whatever clock the log has. */
export type Entry = Message & { line: number; time: number | undefined };

const facts = (found: Facts, opens?: boolean): Message => ({ type: 'facts', facts: found, opens });

const transportCalled = (name: string): TransportKind | undefined =>
  (Object.keys(TRANSPORT_NUMBERS) as TransportKind[]).find((kind) =>
    [kind, `${TRANSPORT_NUMBERS[kind]}`].includes(name.toLowerCase()),
  );

function traffic(what: string, data: Uint8Array): Message {
  const kind = what[0]!.toLowerCase();
  if (kind === 'f') return facts({ fingerprint: data });
  if (kind === 'w') return { type: 'write', data };
  return data.length > 0 ? { type: 'read', data } : { type: 'timed-out' };
}

/** `after` is the rest of the line. Where lines have run together, the next one may start with what looks like hex. */
function hexDump(what: string, size: number, hex: string, after: string): Message {
  if (hex.length === 2 * size || (hex.length > 2 * size && /^[:\w]/.test(after))) {
    return traffic(what, fromHex(hex.slice(0, 2 * size)));
  }
  return { type: 'damage', reason: `it announces ${size} bytes and holds ${hex.length / 2}` };
}

/** In maintainers' notes `??` is a byte that was lost on the wire, and `..` is bytes that were left out. */
function shorthand(what: string, text: string): Message {
  const hex = text.replace(/\s|\?\?/g, '');
  if (hex.includes('.') || hex.length % 2 !== 0) return { type: 'damage', reason: 'bytes are left out' };
  return traffic(what, fromHex(hex));
}

const KEY = String.raw`(\w+)(-\d+-[0-9a-f]*-[0-9a-f]{8})`;
const keyOf = ([family, rest]: string[]): string => family!.toLowerCase() + rest!.toUpperCase();

/** A message is found wherever it stands in a line, since each application puts its own prefix before it. */
const RULES: [pattern: string, read: (groups: string[], after: string) => Message | IoctlHalf][] = [
  [
    String.raw`(?<!ioctl )(write|read|fingerprint): size=(\d+), ?data=([0-9a-f]*)`,
    ([what, size, hex], after) => hexDump(what!, Number(size), hex!, after),
  ],
  [String.raw`ioctl: request=0x([0-9a-f]{8})`, ([request]) => ({ type: 'ioctl', request: parseInt(request!, 16) })],
  [
    String.raw`ioctl (?:write|read): size=(\d+), ?data=((?:[0-9a-f]{2})*)`,
    ([size, hex]) => ({ type: 'ioctl-data', data: fromHex(hex!.slice(0, 2 * Number(size))) }),
  ],
  [String.raw`event: systime=(\d{1,11})`, ([seconds]) => facts({ hostTime: Number(seconds) })],
  [String.raw`(?<!ioctl )(?:write|read): size=`, () => ({ type: 'damage', reason: 'it stops before its data' })],
  [String.raw`(?<!\w)([WR]):((?:\s+(?:[0-9a-f]{2}|\?\?|\.\.+)+)+)\s*$`, ([what, text]) => shorthand(what!, text!)],
  [String.raw`^[\s>]*(?:\.\.\.|…)\s*$`, () => ({ type: 'damage', reason: 'lines are left out' })],
  [String.raw`purge: direction=[13]|flush: queue=[13]`, () => ({ type: 'purge' })],
  [String.raw`configure: baudrate=|break: value=`, () => ({ type: 'setup' })],
  [`(?:error|result): ${STATUS_PHRASES.io}`, () => ({ type: 'dropped' })],
  [String.raw`error[:\]]`, () => ({ type: 'error' })],
  [STOPPED_PHRASE, () => ({ type: 'stopped' })],
  [String.raw`datetime \S+ \((\d{1,11})\)`, ([epoch]) => facts({ startedAt: Number(epoch) * 1000 }, true)],
  [String.raw`opening the i/o stream \((\w+)`, ([name]) => facts({ transport: transportCalled(name!) }, true)],
  [String.raw`open: transport=(\d+)`, ([number]) => facts({ transport: transportCalled(number!) }, true)],
  [String.raw`open: (?:name|vid|path|address)=`, () => facts({}, true)],
  [String.raw`opening the device \(((?:[^(),]|\([^()]*\))+)[,)]`, ([device]) => facts({ device }, true)],
  [
    String.raw`start download \((\w+)\): *([^\[]*[^\[\s])`,
    ([name, device]) => facts({ transport: transportCalled(name!), device }, true),
  ],
  ...Object.entries(OPERATION_PHRASES).map(([operation, phrase]): (typeof RULES)[number] => [
    phrase,
    () => facts({ operation: operation as Operation }),
  ]),
  [OPTION_PHRASES.verify, () => facts({ verify: true })],
  [OPTION_PHRASES['confirm-end'], () => facts({ confirmsEnd: true })],
  [OPTION_PHRASES['list-first'], () => facts({ listFirst: true })],
  [KEY_PHRASES['not-wanted'] + KEY, (parts) => ({ type: 'not-wanted', key: keyOf(parts) })],
  [KEY_PHRASES.checkpoint + KEY, (parts) => facts({ checkpoint: keyOf(parts) })],
  [KEY_PHRASES['likely-checkpoint'] + KEY, (parts) => facts({ likelyCheckpoint: keyOf(parts) })],
];

const ANY_MESSAGE = new RegExp(RULES.map(([pattern]) => `(${pattern})`).join('|'), 'gi');

/** Where each rule's groups start among those of `ANY_MESSAGE`. */
const FIRST_GROUPS = RULES.reduce(
  (firsts, [pattern]) => [...firsts, lastOf(firsts)! + new RegExp(`${pattern}|`).exec('')!.length],
  [1],
);

const TIME = /(?<!\] ?)\[ *(\d+)[.,](\d+)\]|\[(\d{4}-\d\d-\d\dT[\d:.]+)\]|(\d+):(\d\d):(\d{3})\s/gi;

/** The last time in the text before a message: seconds, a date, or minutes, seconds and milliseconds. */
function timeIn(prefix: string): number | undefined {
  const [, whole, fraction, date, minutes, seconds, milliseconds] = lastOf([...prefix.matchAll(TIME)]) ?? [];
  if (whole) return Number(`${whole}.${fraction}`) * 1000;
  if (date) return Date.parse(`${date.toUpperCase()}Z`) || undefined;
  return minutes ? Number(minutes) * 60_000 + Number(seconds) * 1000 + Number(milliseconds) : undefined;
}

/** A USB request is how such a device is written to. Any other is a question that the link answered. */
const ioctlMessage = (request: number, data: Uint8Array): Message =>
  request === IOCTLS['vendor-request'] ? { type: 'write', data } : { type: 'control', request, data };

const placed = (message: Message, line: number, time: number | undefined): Entry =>
  Object.assign(message, { line, time });

/** Nearly every line of a long log has this shape, and is read several times faster by it than by the rules. */
const PLAIN_TRAFFIC = /^\[(\d+\.\d+)\] INFO: (Read|Write): size=(\d+), data=([0-9A-F]*)$/;

/** The messages of a log in any of its dialects, in the order of the file. Other text is passed over. */
export function* entriesOf(source: LogSource): Generator<Entry> {
  let line = 0;
  let ioctl = 0;
  for (const text of linesOf(source)) {
    line++;
    const plain = PLAIN_TRAFFIC.exec(text);
    if (plain) {
      yield placed(hexDump(plain[2]!, Number(plain[3]), plain[4]!, ''), line, Number(plain[1]) * 1000);
      continue;
    }
    let end = 0;
    for (const match of text.matchAll(ANY_MESSAGE)) {
      const rule = FIRST_GROUPS.findIndex((group) => match[group] !== undefined);
      const time = timeIn(text.slice(Math.max(end, match.index - 400), match.index));
      end = match.index + match[0].length;
      const groups = match.slice(FIRST_GROUPS[rule]! + 1, FIRST_GROUPS[rule + 1]);
      const message = RULES[rule]![1](groups, text.slice(end, end + 1));
      if (message.type === 'ioctl') ioctl = message.request;
      else yield placed(message.type === 'ioctl-data' ? ioctlMessage(ioctl, message.data) : message, line, time);
    }
  }
}
