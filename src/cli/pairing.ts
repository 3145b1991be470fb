import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { onFile, readFileUpTo, writeAtomically } from '../files.js';
import type { Pairing } from '../index.js';
import { ask } from './asking.js';
import { warn } from './terminal.js';

const OWNER_ONLY = 0o700;
const LONGEST_CODE_FILE = 1024;

function codesFolder(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), '.config'), 'divestream', 'access-codes');
}

/** Without its code a device only asks for its PIN again, so trouble with the file is no reason to stop. */
function warnOnFailure<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    warn(`${(error as Error).message}; the device will ask for its PIN`);
    return undefined;
  }
}

/** Asks for the PIN on the terminal, and keeps the access code in a folder that only the user can open. */
export function pairingFor(address: string): Pairing {
  const folder = codesFolder();
  const file = join(folder, `${address.toLowerCase().replace(/[^a-z0-9]/g, '')}.txt`);
  const stored = existsSync(file) ? warnOnFailure(() => readFileUpTo(file, LONGEST_CODE_FILE)) : undefined;
  const text = Buffer.from(stored ?? []).toString('latin1');
  return {
    pin: () => ask('PIN shown on the device: '),
    // Zero bytes are what UTF-16 adds, should an editor have saved it so.
    accessCode: /[0-9a-f]{32}/i.exec(text.replaceAll('\0', ''))?.[0],
    onAccessCode: (code) =>
      warnOnFailure(() => {
        onFile('make', folder, () => mkdirSync(folder, { recursive: true, mode: OWNER_ONLY }));
        writeAtomically(file, `${code}\n`);
      }),
  };
}
