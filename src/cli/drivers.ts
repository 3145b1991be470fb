import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiveStreamError, registerFamily, type Family } from '../index.js';

const isFamily = (value: unknown): value is Family =>
  typeof value === 'object' && value !== null && 'models' in value && 'defaultModel' in value;

/** A file, or a package that is installed where the command runs. */
async function load(name: string): Promise<object> {
  try {
    const isFile = existsSync(name) && /\.[cm]?[jt]s$/.test(name);
    const path = isFile ? resolve(name) : createRequire(resolve('-')).resolve(name);
    return (await import(pathToFileURL(path).href)) as object;
  } catch (cause) {
    const [reason] = (cause as Error).message.split('\n');
    throw new DiveStreamError('invalid-argument', `Cannot load the driver ${name}: ${reason}`, {
      hint: 'Give the path of its JavaScript file, or the name of its package. It needs divestream and rxjs installed beside it.',
      cause,
    });
  }
}

/** Registers every family that the modules export. */
export async function loadDrivers(names: readonly string[]): Promise<void> {
  for (const name of names) {
    const found = Object.values(await load(name)).filter(isFamily);
    if (found.length === 0) {
      throw new DiveStreamError('invalid-argument', `The driver ${name} exports no family`, {
        hint: 'Export what defineFamily gives.',
      });
    }
    found.forEach(registerFamily);
  }
}
