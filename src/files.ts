import { randomUUID } from 'node:crypto';
import {
  closeSync, fchmodSync, fchownSync, fsyncSync, openSync, readdirSync, readFileSync, readSync, renameSync, rmSync,
  statSync, writeFileSync, type Stats
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { jsonIn } from './dives/json.js';
import { DiveStreamError, formatError, messageOf, type ErrorCode } from './streams/errors.js';

const REASONS: Record<string, [ErrorCode, string]> = {
  ENOENT: ['invalid-argument', 'there is no such file or folder'],
  ENOTDIR: ['invalid-argument', 'a part of its path is not a folder'],
  EEXIST: ['invalid-argument', 'a file is in the way'],
  EISDIR: ['invalid-argument', 'it is a folder'],
  ELOOP: ['invalid-argument', 'its symbolic links lead in a circle'],
  ENAMETOOLONG: ['invalid-argument', 'its name is too long'],
  EACCES: ['no-access', 'permission is denied'],
  EPERM: ['no-access', 'permission is denied'],
  EROFS: ['no-access', 'the disk is read-only'],
  ENOSPC: ['io', 'the disk is full'],
  EDQUOT: ['io', 'the disk quota is used up'],
  EFBIG: ['io', 'it would be larger than a file may be here'],
};

export const systemCodeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** Does something to a file, and turns the system's complaint into one that names the file and the cause. */
export function onFile<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof DiveStreamError) throw cause;
    const [code, reason] = REASONS[systemCodeOf(cause)] ?? ['io', messageOf(cause)];
    throw new DiveStreamError(code, `Cannot ${verb} ${path}: ${reason}`, { cause });
  }
}

const PIECE_SIZE = 65_536;

/** A pipe gives its bytes as they come, and a first piece of one byte would hide a text's encoding. */
function nextPiece(descriptor: number): Uint8Array {
  const piece = Buffer.allocUnsafeSlow(PIECE_SIZE);
  let size = 0;
  for (let added = 1; added > 0 && size < PIECE_SIZE; size += added)
    added = readSync(descriptor, piece, size, PIECE_SIZE - size, null);
  return piece.subarray(0, size);
}

/** Counts as it reads, since a pipe or a device does not tell its size and may have no end. */
export function* piecesOfFile(path: string, limit = Infinity): Generator<Uint8Array, undefined> {
  const descriptor = onFile('read', path, () => openSync(path, 'r'));
  try {
    for (let size = 0; size % PIECE_SIZE === 0;) {
      const piece = onFile('read', path, () => nextPiece(descriptor));
      if (piece.length === 0) return;
      if ((size += piece.length) > limit)
        throw formatError(`Cannot read ${path}: it is past the limit of ${limit} bytes`);
      yield piece;
    }
  } finally {
    closeSync(descriptor);
  }
}

export function readFileUpTo(path: string, limit: number): Uint8Array {
  return onFile('read', path, () => {
    const stats = statSync(path);
    if (stats.size > limit)
      throw formatError(`Cannot read ${path}: its ${stats.size} bytes are past the limit of ${limit}`);
    const data = stats.isFile() && stats.size > 0 ? readFileSync(path) : Buffer.concat([...piecesOfFile(path, limit)]);
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  });
}

/** The same, or nothing if it is not JSON. */
export function parseJson(content: Uint8Array): Record<string, unknown> | undefined {
  try {
    return jsonIn(content, 'It');
  } catch {
    return undefined;
  }
}

export const readJson = (path: string, limit: number): Record<string, unknown> =>
  jsonIn(readFileUpTo(path, limit), path);

export function withOpen(
  path: string,
  flags: string | number,
  work: (descriptor: number) => void,
  mode?: number,
): void {
  const descriptor = openSync(path, flags, mode);
  try {
    work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** For what not every user or file system can do, and a file is sound without. */
function ifPossible(work: () => void): void {
  try {
    work();
  } catch {
    // Windows cannot sync a folder, a memory card has no owners, and a shared folder has other people's files.
  }
}

export const UNFINISHED_SUFFIX = '.unfinished';

const UNFINISHED_NAME = /^\..*?(?:\.(\d+)@(\w*))?\.[\da-f-]{36}\.unfinished$/;

/** No running process takes this many milliseconds over one file. */
const ABANDONED_AFTER = 24 * 3600 * 1000;

const thisHost = (): string => hostname().replace(/\W/g, '').slice(0, 32);

/** A hidden name beside `path`, which tells whose it is. It is short enough however long that name is. */
export const unfinishedBeside = (path: string): string =>
  join(
    dirname(path),
    `.${basename(path).slice(0, 32)}.${process.pid}@${thisHost()}.${randomUUID()}${UNFINISHED_SUFFIX}`,
  );

function hasEnded(processId: number): boolean {
  try {
    return !process.kill(processId, 0);
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}

/** Removes the unfinished files that killed processes left in a folder. */
export function clearAbandoned(folder: string): void {
  const clear = (name: string): void => {
    const [isOurs, processId, host] = UNFINISHED_NAME.exec(name) ?? [];
    if (!isOurs) return;
    const path = join(folder, name);
    if ((host === thisHost() && hasEnded(Number(processId))) || Date.now() - statSync(path).mtimeMs > ABANDONED_AFTER)
      rmSync(path);
  };
  ifPossible(() => readdirSync(folder).forEach((name) => ifPossible(() => clear(name))));
}

function inherit(descriptor: number, { uid, gid, mode }: Stats): void {
  ifPossible(() => fchownSync(descriptor, -1, gid));
  ifPossible(() => fchmodSync(descriptor, mode & 0o777));
  ifPossible(() => fchownSync(descriptor, uid, -1));
}

/** A file's new content, which is on the disk but not yet in its place. */
export interface Draft {
  putInPlace(): void;
  /** Does nothing once it is in place. */
  discard(): void;
}

/** The draft has the permissions of the file that it will replace. */
export function draftBeside(path: string, pieces: Iterable<string | Uint8Array>): Draft {
  const unfinished = unfinishedBeside(path);
  const discard = (): void => ifPossible(() => rmSync(unfinished, { force: true }));
  const old = statSync(path, { throwIfNoEntry: false });
  const fill = (descriptor: number): void => {
    if (old) inherit(descriptor, old);
    for (const piece of pieces) writeFileSync(descriptor, piece);
    fsyncSync(descriptor);
  };
  try {
    withOpen(unfinished, 'wx', fill, old && 0o600);
  } catch (error) {
    discard();
    throw error;
  }
  return {
    putInPlace() {
      renameSync(unfinished, path);
      ifPossible(() => withOpen(dirname(path), 'r', fsyncSync));
    },
    discard,
  };
}

/** Whenever the process or the power stops, the file is either as it was or whole. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  onFile('write', path, () => {
    const draft = draftBeside(path, [content]);
    try {
      draft.putInPlace();
    } finally {
      draft.discard();
    }
  });
}
