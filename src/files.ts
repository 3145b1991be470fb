import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DiveStreamError, formatError, messageOf, type ErrorCode } from './streams/errors.js';
import { decodeText } from './streams/text.js';

const REASONS: Record<string, [ErrorCode, string]> = {
  ENOENT: ['invalid-argument', 'there is no such file or folder'],
  ENOTDIR: ['invalid-argument', 'a part of its path is not a folder'],
  EEXIST: ['invalid-argument', 'a file is in the way'],
  EISDIR: ['invalid-argument', 'it is a folder'],
  EACCES: ['no-access', 'permission is denied'],
  EPERM: ['no-access', 'permission is denied'],
  EROFS: ['no-access', 'the disk is read-only'],
  ENOSPC: ['io', 'the disk is full'],
  EDQUOT: ['io', 'the disk quota is used up'],
};

/** Does something to a file, and turns the system's complaint into one that names the file and the cause. */
export function onFile<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof DiveStreamError) throw cause;
    const [code, reason] = REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? ['io', messageOf(cause)];
    throw new DiveStreamError(code, `Cannot ${verb} ${path}: ${reason}`, { cause });
  }
}

export function readFileUpTo(path: string, limit: number): Uint8Array {
  return onFile('read', path, () => {
    const { size } = statSync(path);
    if (size > limit) throw formatError(`Cannot read ${path}: its ${size} bytes are past the limit of ${limit}`);
    const data = readFileSync(path);
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  });
}

function withOpen(path: string, flags: string, work: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export const UNFINISHED_SUFFIX = '.unfinished';

/** Whenever the process or the power stops, the file is either as it was or whole. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const unfinished = join(dirname(path), `.${basename(path)}.${randomUUID()}${UNFINISHED_SUFFIX}`);
  onFile('write', path, () => {
    try {
      withOpen(unfinished, 'wx', (descriptor) => {
        writeFileSync(descriptor, content);
        fsyncSync(descriptor);
      });
      renameSync(unfinished, path);
    } finally {
      rmSync(unfinished, { force: true });
    }
  });
  try {
    withOpen(dirname(path), 'r', fsyncSync);
  } catch {
    // Windows and some network drives cannot sync a folder. The file is in place all the same.
  }
}

/** A JSON object in any encoding that an editor may have saved it in, or nothing if it is not one. */
export function parseJson(content: Uint8Array): Record<string, unknown> | undefined {
  try {
    return { ...(JSON.parse([...decodeText([content])].join('')) as object) };
  } catch {
    return undefined;
  }
}
