import { field, preview, protocolError, toAscii, u32le } from '../../../driver/index.js';

export const DIVES_PATH = '0:/dives';
export const ENTRY_TYPE = { file: 1, directory: 2 } as const;

const ENTRY = { type: field(0, u32le), nameSize: field(4, u32le), nameAt: 8 };

export interface DirectoryEntry {
  name: string;
  isDirectory: boolean;
  raw: Uint8Array;
}

export function entriesIn(listing: Uint8Array): DirectoryEntry[] {
  const entries: DirectoryEntry[] = [];
  for (let rest = listing; rest.length > ENTRY.nameAt;) {
    const end = ENTRY.nameAt + ENTRY.nameSize(rest);
    if (rest[end] !== 0) throw protocolError(`A directory entry is malformed (${preview(rest)})`);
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
export const isDiveName = (name: string): boolean => /^[0-9a-f]{1,8}\.LOG$/i.test(name);
export const startIn = (name: string): number => parseInt(name, 16);

/** With a changed byte, one half of a dive's name is still right. */
export const resemblesDiveName = (name: string): boolean => /^[0-9a-f]{8}|\.LOG$/i.test(name);
