import { defer, EMPTY, map, tap, type Observable } from 'rxjs';
import {
  bytes,
  checkRecordSize,
  field,
  fromAscii,
  joinBytes,
  landmark,
  littleEndian,
  preview,
  protocolError,
  resyncAndRetry,
  step,
  steps,
  u32le,
  type ClockTime,
  type Progress,
} from '../../../driver/index.js';
import type { Conversation } from './conversation.js';
import { entriesIn, type DirectoryEntry } from './directory.js';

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
const IS_LAST_PAGE = field(4, u32le);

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
  return conversation.greet(VERSION.identityEnd).pipe(
    map((version) => {
      size = version.length;
      return version.subarray(VERSION.identityAt, VERSION.identityEnd);
    }),
    landmark(wire),
    resyncAndRetry(wire, { regain: EMPTY }),
    tap(() => {
      if (size > VERSION.size) wire.warn('unknown-device', `The version has ${size} bytes instead of ${VERSION.size}`);
    }),
  );
}

export function listDirectory(conversation: Conversation, path: string): Observable<DirectoryEntry[]> {
  const open = conversation.call(`Opening ${path}`, { command: COMMAND.openDirectory, payload: pathArgument(path) });
  const nextPage = conversation.call(`Listing ${path}`, {
    command: COMMAND.readDirectory,
    minAnswer: WORDS_SIZE,
    isFollowUp: true,
  });
  const close = conversation.call(`Closing ${path}`, { command: COMMAND.closeDirectory, isFollowUp: true });

  return steps<Uint8Array>(function* () {
    const entries: Uint8Array[] = [];
    yield* step(open);
    for (let count = 1, isLast = false; !isLast; count++) {
      if (count > MOST_PAGES) throw protocolError(`Listing ${path} failed: it does not end`);
      const page = yield* step(nextPage);
      entries.push(...entriesIn(page.subarray(WORDS_SIZE)).map(({ raw }) => raw));
      isLast = IS_LAST_PAGE(page) !== 0;
    }
    yield* step(close);
    return joinBytes(entries);
  }).pipe(conversation.crossChecked, map(entriesIn), resyncAndRetry(conversation.wire));
}

function readChunk(conversation: Conversation, path: string, wanted: number): Observable<Uint8Array> {
  const payload = bytes(littleEndian(READ_TAG, 4), littleEndian(wanted, 4));
  return conversation
    .call(`Reading ${path}`, { command: COMMAND.readFile, payload, minAnswer: WORDS_SIZE, isFollowUp: true })
    .pipe(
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
  const stat = conversation.call(`Asking for the size of ${path}`, {
    command: COMMAND.statFile,
    minAnswer: WORDS_SIZE,
    isFollowUp: true,
  });
  const close = conversation.call(`Closing ${path}`, { command: COMMAND.closeFile, isFollowUp: true });
  let size = 0;

  return steps<Uint8Array>(function* () {
    yield* step(open);
    size = FILE_SIZE(yield* step(stat));
    checkRecordSize(size);
    const chunks: Uint8Array[] = [];
    let done = 0;
    while (done < size && chunks.at(-1)?.length !== 0) {
      const chunk = yield* step(readChunk(conversation, path, Math.min(CHUNK_SIZE, size - done)));
      chunks.push(chunk);
      progress.report((done += chunk.length), size);
    }
    if (done < size) conversation.doubt();
    yield* step(close);
    return joinBytes(chunks).subarray(0, size);
  }).pipe(
    conversation.crossChecked,
    resyncAndRetry(wire),
    tap(({ length }) => {
      if (length < size) wire.warn('skipped', `${path} ends after ${length} of its ${size} bytes`);
    }),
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
