import { defer, EMPTY, map, tap, type Observable } from 'rxjs';
import {
  bytes, checkRecordSize, DiveStreamError, field, fromAscii, joinBytes, landmark, lastOf, littleEndian, preview,
  protocolError, resyncAndRetry, step, steps, u32le, type ClockTime, type Progress
} from '../../../driver/index.js';
import type { Conversation } from './conversation.js';
import { entriesIn, isOddName } from './directory.js';

export const COMMAND = {
  setTime: 0x0003,
  setDate: 0x0203,
  openFile: 0x0010,
  readFile: 0x0110,
  closeFile: 0x0510,
  statFile: 0x0710,
  openDirectory: 0x0810,
  readDirectory: 0x0910,
  closeDirectory: 0x0a10,
} as const;

/** Where the answer to the greeting has the serial number and the firmware. */
export const VERSION = { size: 0x30, identityAt: 0x10, identityEnd: 0x24 } as const;

/** The answers to `statFile`, `readFile` and `readDirectory` open with two words. */
const WORDS_SIZE = 8;
const FILE_SIZE = field(4, u32le);
const CHUNK = { tag: field(0, u32le), size: field(4, u32le) };
const PAGE = { count: field(0, u32le), isLast: field(4, u32le) };

/** The device only echoes it. It is no offset: a file can be read from its start alone. */
const READ_TAG = 1234;
const CHUNK_SIZE = 1024;
/** Ten times what a full device would need at one name a page. */
const MOST_PAGES = 4000;

const pathArgument = (path: string): Uint8Array => bytes(littleEndian(0, 4), fromAscii(path), 0);

/** As the landmark, it opens every retry: the device then counts from the start, whatever it last heard. */
export function readIdentity(conversation: Conversation): Observable<Uint8Array> {
  const { wire } = conversation;
  let size = 0;
  return conversation.greet().pipe(
    map((version) => {
      size = version.length;
      return bytes(version, new Uint8Array(VERSION.size)).subarray(VERSION.identityAt, VERSION.identityEnd);
    }),
    landmark(wire),
    resyncAndRetry(wire, { regain: EMPTY }),
    tap(() => {
      if (size > VERSION.size || size < VERSION.identityEnd)
        wire.warn('unknown-device', `The version has ${size} bytes instead of ${VERSION.size}`);
    }),
  );
}

export interface Files {
  names: string[];
  /** Whether every entry could be read. */
  isWhole: boolean;
}

/** Zeros that pad a page read as entries without a name. */
const namesIn = (listing: Uint8Array): string[] =>
  entriesIn(listing).flatMap(({ name, isDirectory }) => (isDirectory || name === '' ? [] : name));

export function listFiles(conversation: Conversation, path: string): Observable<Files> {
  const { wire } = conversation;
  const open = conversation.call(`Opening ${path}`, { command: COMMAND.openDirectory, payload: pathArgument(path) });
  const nextPage = conversation.call(`Listing ${path}`, {
    command: COMMAND.readDirectory,
    minAnswer: WORDS_SIZE,
    isFollowUp: true,
  });
  const close = conversation.call(`Closing ${path}`, { command: COMMAND.closeDirectory, isFollowUp: true });
  let isWhole = true;
  const flaw = (listing: Uint8Array): string | undefined => {
    if (!isWhole) return 'an entry is malformed, so the rest of its page is lost';
    return namesIn(listing).some(isOddName) ? "a file's name is only half that of a dive" : undefined;
  };

  return steps<Uint8Array>(function* () {
    const pages: Uint8Array[] = [];
    isWhole = true;
    yield* step(open);
    for (let count = 1, isLast = false; !isLast; count++) {
      if (count > MOST_PAGES) throw protocolError(`Listing ${path} failed: it does not end`);
      const page = yield* step(nextPage);
      const entries = entriesIn(page.subarray(WORDS_SIZE));
      const listed = joinBytes(entries.map(({ raw }) => raw));
      isWhole &&= entries.length >= PAGE.count(page) || WORDS_SIZE + listed.length === page.length;
      pages.push(listed);
      isLast = PAGE.isLast(page) !== 0;
    }
    yield* step(close);
    return joinBytes(pages);
  }).pipe(
    conversation.confirmed({ flaw }),
    resyncAndRetry(wire),
    map((listing) => ({ names: namesIn(listing), isWhole })),
  );
}

/** An answer that is sound in itself and lacks its two words is the device's no, and asking again would not help. */
const askAboutFile = (
  conversation: Conversation,
  name: string,
  command: number,
  payload?: Uint8Array,
): Observable<Uint8Array> =>
  conversation.call(name, { command, payload, isFollowUp: true }).pipe(
    tap((answer) => {
      if (answer.length >= WORDS_SIZE) return;
      throw new DiveStreamError('unsupported', `${name} failed: the answer has only ${answer.length} bytes`);
    }),
  );

function readChunk(conversation: Conversation, path: string, wanted: number): Observable<Uint8Array> {
  const payload = bytes(littleEndian(READ_TAG, 4), littleEndian(wanted, 4));
  return askAboutFile(conversation, `Reading ${path}`, COMMAND.readFile, payload).pipe(
    map((answer) => {
      const end = WORDS_SIZE + CHUNK.size(answer);
      if (CHUNK.tag(answer) === READ_TAG && end <= answer.length) return answer.subarray(WORDS_SIZE, end);
      throw protocolError(`Reading ${path} failed: the answer has a wrong tag or size (${preview(answer)})`);
    }),
  );
}

export function readFile(conversation: Conversation, path: string, progress: Progress): Observable<Uint8Array> {
  const { wire } = conversation;
  const open = conversation.call(`Opening ${path}`, { command: COMMAND.openFile, payload: pathArgument(path) });
  const stat = askAboutFile(conversation, `Asking for the size of ${path}`, COMMAND.statFile);
  const close = conversation.call(`Closing ${path}`, { command: COMMAND.closeFile, isFollowUp: true });
  let size = 0;

  return steps<Uint8Array>(function* () {
    yield* step(open);
    size = FILE_SIZE(yield* step(stat));
    const chunks: Uint8Array[] = [];
    let done = 0;
    while (done < size && lastOf(chunks)?.length !== 0) {
      const chunk = yield* step(readChunk(conversation, path, Math.min(CHUNK_SIZE, size - done)));
      chunks.push(chunk);
      checkRecordSize((done += chunk.length));
      progress.report(done, size);
    }
    yield* step(close);
    return joinBytes(chunks).subarray(0, size);
  }).pipe(
    conversation.confirmed({
      flaw: ({ length }) => (length < size ? 'the file ends before the size that it is said to have' : undefined),
      endsList: ({ length }) => length === 0,
    }),
    resyncAndRetry(wire),
  );
}

/** Both commands take the whole date and time, and each heeds its half. */
export function setClock(conversation: Conversation, half: 'time' | 'date', now: () => ClockTime): Observable<unknown> {
  return defer(() => {
    const { year, month, day, hour, minute, second } = now();
    return conversation.call(`Setting the ${half}`, {
      command: half === 'time' ? COMMAND.setTime : COMMAND.setDate,
      payload: bytes(littleEndian(year, 2), month, day, hour, minute, littleEndian(second * 1000, 2)),
    });
  }).pipe(resyncAndRetry(conversation.wire));
}
