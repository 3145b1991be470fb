import {
  accessSync, constants, existsSync, fstatSync, fsyncSync, ftruncateSync, lstatSync, readlinkSync, realpathSync, rmSync,
  statSync
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { clearAbandoned, draftBeside, onFile, systemCodeOf, unfinishedBeside, withOpen, type Draft } from '../files.js';
import { DiveStreamError } from '../index.js';
import { uninterrupted } from './uninterrupted.js';
import { writeAll } from './writing.js';

/** It can be gone through more than once. */
type Content = Iterable<Uint8Array>;

/** A name here stands for an open file, as /dev/stdout does. Whoever opened it would not see a new file in its place. */
const OPEN_FILES = /^\/(dev|proc\/.+)\/fd$/;

/** Windows has its pipes and devices under these names. */
const WINDOWS_DEVICE = /^(\\\\\.\\|(nul|con|conout\$|prn|aux|(com|lpt)\d):?$)/i;

/** How a folder refuses a new file, or a file refuses to make way, as one that is mounted into a container does. */
const REFUSALS = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];

/** Some of Windows' virtual drives cannot tell a real path. */
const realFolder = (folder: string): string =>
  (process.platform === 'win32' ? realpathSync : realpathSync.native)(folder);

/** Where the file that `path` leads to is or will be, past any symbolic links. A pipe or a device has no such place. */
export function placeOf(path: string): string | undefined {
  if (process.platform === 'win32' && WINDOWS_DEVICE.test(path)) return undefined;
  const stats = statSync(path, { throwIfNoEntry: false });
  if (path === '' || path.endsWith('/') || path.endsWith(sep) || (stats && !stats.isFile())) return undefined;
  const folder = realFolder(dirname(path));
  if (OPEN_FILES.test(folder)) return undefined;
  const place = join(folder, basename(path));
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const target = readlinkSync(place);
  // `join` would cancel a ".." against a folder that may itself be a link.
  return placeOf(isAbsolute(target) ? target : folder + sep + target);
}

/** Throws unless a file could be written there, and changes nothing. */
export function tryPlace(place: string): void {
  if (existsSync(place)) return withOpen(place, constants.O_WRONLY, () => undefined);
  const trial = unfinishedBeside(place);
  withOpen(trial, 'wx', () => rmSync(trial));
}

/** The file first grows to its new size, so that a full disk shows before any of the old content is lost. */
function overwrite(place: string, content: Content): void {
  let size = 0;
  for (const { length } of content) size += length;
  withOpen(place, 'a', (descriptor) => {
    const oldSize = fstatSync(descriptor).size;
    try {
      for (let missing = size - oldSize; missing > 0; missing -= 2 ** 20)
        writeAll(descriptor, Buffer.alloc(Math.min(missing, 2 ** 20), ' '));
    } catch (error) {
      withOpen(place, constants.O_WRONLY, (writable) => ftruncateSync(writable, oldSize));
      throw error;
    }
  });
  withOpen(place, constants.O_WRONLY, (descriptor) => {
    for (const piece of content) writeAll(descriptor, piece);
    ftruncateSync(descriptor, size);
    fsyncSync(descriptor);
  });
}

function unlessRefused<T>(work: () => T, otherwise: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!REFUSALS.includes(systemCodeOf(error))) throw error;
    return otherwise();
  }
}

const clearedFolders = new Set<string>();

function draftOf(path: string, content: Content): Draft {
  const place = placeOf(path);
  if (place === undefined) throw new DiveStreamError('invalid-argument', `Cannot write ${path}: it is not a file`);
  // Renaming would get round a file's own protection.
  if (existsSync(place)) accessSync(place, constants.W_OK);
  if (!clearedFolders.has(dirname(place))) clearAbandoned(dirname(place));
  clearedFolders.add(dirname(place));
  const inPlace = (): void => overwrite(place, content);
  const draft = unlessRefused(
    () => draftBeside(place, content),
    () => ({ putInPlace: inPlace, discard: () => undefined }),
  );
  return { ...draft, putInPlace: () => unlessRefused(() => draft.putInPlace(), inPlace) };
}

/** Each file ends up whole or as it was. None is replaced until all are on the disk. */
export function replaceFiles(...files: [path: string, content: Content][]): void {
  const drafts = new Map<string, Draft>();
  uninterrupted(() => {
    try {
      for (const [path, content] of files)
        drafts.set(
          path,
          onFile('write', path, () => draftOf(path, content)),
        );
      for (const [path, draft] of drafts) onFile('write', path, () => draft.putInPlace());
    } finally {
      for (const draft of drafts.values()) draft.discard();
    }
  });
}
