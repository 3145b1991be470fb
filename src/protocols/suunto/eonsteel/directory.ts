import { field, toAscii, u32le } from '../../../driver/index.js';

export const DIVES_PATH = '0:/dives';
export const ENTRY_TYPE = { file: 1, directory: 2 } as const;

const ENTRY = { type: field(0, u32le), nameSize: field(4, u32le), nameAt: 8 };

export interface DirectoryEntry {
  name: string;
  isDirectory: boolean;
  raw: Uint8Array;
}

/** The entries up to the first that is malformed. */
export function entriesIn(listing: Uint8Array): DirectoryEntry[] {
  const entries: DirectoryEntry[] = [];
  for (let rest = listing; rest.length > ENTRY.nameAt;) {
    const end = ENTRY.nameAt + ENTRY.nameSize(rest);
    if (rest[end] !== 0) break;
    entries.push({
      name: toAscii(rest.subarray(ENTRY.nameAt, end)),
      isDirectory: ENTRY.type(rest) === ENTRY_TYPE.directory,
      raw: rest.subarray(0, end + 1),
    });
    rest = rest.subarray(end + 1);
  }
  return entries;
}

/** A dive's file is named for its start, in hexadecimal. */
const isDiveName = (name: string): boolean => /^[0-9a-f]{1,8}\.LOG$/i.test(name);
export const startIn = (name: string): number => parseInt(name.slice(0, 8), 16);

/** Half of a dive's name, as a changed byte would leave it. */
export const isOddName = (name: string): boolean => !isDiveName(name) && /^[0-9a-f]{8}|\.LOG$/i.test(name);

/** Whether it opens with a time, and fits a request. */
const canBeFetched = (name: string): boolean => /^[0-9a-f][ -~]{0,31}$/i.test(name);

/** Newest first. The start is a dive's key, so an odd name gives way to a proper one with the same. */
export function divesAmong(names: string[]): string[] {
  const candidates = [...names.filter((name) => isOddName(name) && canBeFetched(name)), ...names.filter(isDiveName)];
  const byStart = new Map(candidates.map((name) => [startIn(name), name]));
  return [...byStart.values()].sort((a, b) => startIn(b) - startIn(a));
}
