import { defer, map, tap, type Observable } from 'rxjs';
import {
  bytes, confirmed, DiveStreamError, exchange, fromAscii, landmark, LIMITS, littleEndian, NO_BYTES, prepareLine,
  preview, Progress, protocolError, request, resyncAndRetry, sized, slices, startsWith, u32le, unlessRefusedTwice,
  type Wire
} from '../../../driver/index.js';
import { diveNumber, LONG_HEADER, SHORT_HEADER, statedSize, type HeaderFormat } from './header.js';
import { encode, FROM, messages, type Message } from './messages.js';

export const BAUD_RATE = 115_200;

export const TYPE = {
  result: 1,
  connect: 2,
  connected: 3,
  askVersion: 4,
  version: 5,
  askDive: 64,
  dive: 65,
  askList: 66,
  shortList: 67,
  longList: 71,
} as const;

export const SIZE = { connected: 36, version: 26, handle: 4, fingerprint: 20 } as const;
/** In place of a handle: the list from its start. */
export const NO_HANDLE = 0xffffffff;
export const DIVES_PER_PAGE = 100;

const NEWEST_FIRST = 1;
const COMPRESSION = 1;
/** The one name that devices are known to accept. */
const CLIENT = fromAscii('libdivecomputer');
/** Far more than any answer but a dive has. */
const MAX_ANSWER = 65_536;

/** A wire, and the count of the requests made on it. */
export interface Line {
  wire: Wire;
  requests: number;
}

/** A dive in the device's list. */
export interface Listing {
  handle: number;
  fingerprint: Uint8Array;
  header: Uint8Array;
  size: number;
}

interface Question {
  type: number;
  body?: Uint8Array;
  answers: number[];
  maxSize?: number;
  onGrowth?: (size: number) => void;
}

/** Each attempt has a sequence number of its own, so a late or doubled answer cannot pass for its answer. */
function ask(line: Line, question: Question): Observable<Message> {
  const { type, body = NO_BYTES, answers, maxSize = MAX_ANSWER, onGrowth } = question;
  return defer(() => {
    const sequence = ++line.requests % 16;
    return request(line.wire, encode({ sequence, type, body }, FROM.host)).pipe(
      messages(FROM.device, { maxSize, onGrowth }),
      tap((answer) => {
        if (answer.sequence !== sequence) throw protocolError('got the answer to an earlier request');
        if (answer.type === TYPE.result) {
          const code = type === TYPE.askDive ? 'unsupported' : 'protocol';
          throw new DiveStreamError(code, `the device refused (${preview(answer.body)})`);
        }
        if (!answers.includes(answer.type)) throw protocolError(`got a message of the type ${answer.type}`);
      }),
    );
  });
}

function askFixed(line: Line, name: string, size: number, question: Question): Observable<Uint8Array> {
  return ask(line, question).pipe(
    map(({ body }) => body),
    sized(size, Infinity),
    exchange(line.wire, name),
  );
}

export const openLine = (wire: Wire): Observable<never> => prepareLine(wire, { baudRate: BAUD_RATE });

/** Nothing in its answer is needed. */
export const connect = (line: Line): Observable<Uint8Array> =>
  askFixed(line, 'Connecting', 0, {
    type: TYPE.connect,
    body: bytes(littleEndian(COMPRESSION, 2), CLIENT),
    answers: [TYPE.connected],
  }).pipe(resyncAndRetry(line.wire));

export const readVersion = (line: Line): Observable<Uint8Array> =>
  askFixed(line, 'Reading the version', SIZE.version, { type: TYPE.askVersion, answers: [TYPE.version] }).pipe(
    landmark(line.wire),
    resyncAndRetry(line.wire),
  );

const HEADER_AT = SIZE.handle + SIZE.fingerprint;

function listingsIn(page: Uint8Array, format: HeaderFormat): Listing[] {
  const whole = [...slices(page, HEADER_AT + format.size)].filter(({ length }) => length === HEADER_AT + format.size);
  return whole.map((entry) => ({
    handle: u32le(entry, 0),
    fingerprint: entry.subarray(SIZE.handle, HEADER_AT),
    header: entry.subarray(HEADER_AT),
    size: statedSize(format, entry.subarray(HEADER_AT)),
  }));
}

/** The dives that are older than the one with the handle `after`, a page of them at most. */
export function readList(line: Line, after: number): Observable<Listing[]> {
  const { wire } = line;
  const body = bytes(littleEndian(after, 4), NEWEST_FIRST, DIVES_PER_PAGE);
  let format = LONG_HEADER;
  return ask(line, { type: TYPE.askList, body, answers: [TYPE.shortList, TYPE.longList] }).pipe(
    tap(({ type }) => (format = type === TYPE.shortList ? SHORT_HEADER : LONG_HEADER)),
    map((answer) => answer.body),
    exchange(wire, 'Reading the list of dives'),
    // Frames are counted modulo 16, so a gap can show in the size alone.
    confirmed(wire, {
      flaw: ({ length }) => (length % (HEADER_AT + format.size) ? 'it ends inside an entry' : undefined),
    }),
    resyncAndRetry(wire),
    map((page) => listingsIn(page, format)),
  );
}

export function readDive(line: Line, listing: Listing, progress = Progress.hidden): Observable<Uint8Array> {
  const { wire } = line;
  const { handle, header, size } = listing;
  const reading = ask(line, {
    type: TYPE.askDive,
    body: bytes(littleEndian(handle, 4), littleEndian(0, 4), littleEndian(size, 4)),
    answers: [TYPE.dive],
    maxSize: LIMITS.recordSize,
    onGrowth: (received) => progress.report(received, size),
  }).pipe(
    map(({ body }) => {
      if (startsWith(body, header)) return body;
      throw protocolError('its header is not the one in the list of dives');
    }),
    exchange(wire, `Reading dive ${diveNumber(header)}`),
  );
  return reading.pipe(
    // What a result code means is not known, so a refusal stands only if it comes twice.
    unlessRefusedTwice(),
    confirmed(wire, { flaw: ({ length }) => (length < size ? 'it is shorter than the list announces' : undefined) }),
    // Nothing stops a dive that is under way, and with its framing it is larger than its size.
    resyncAndRetry(wire, { quiet: wire.policy.timeout, streamSize: () => 3 * size }),
  );
}
