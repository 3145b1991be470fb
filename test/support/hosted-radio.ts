import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll } from 'vitest';
import { COMMAND } from './command.js';

/** Gives a function that starts the built command on a fake radio, as `devices/hosted-radio.ts` reads its description. */
export function onFakeRadio() {
  // Inside the project, so that the bundle finds noble.
  const folder = mkdtempSync(join(process.cwd(), 'node_modules', '.radio-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const preload = join(folder, 'preload.mjs');
  buildSync({
    entryPoints: ['test/support/devices/hosted-radio.ts'],
    outfile: preload,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
  });

  return (radio: object, ...args: string[]) => {
    const env = {
      ...process.env,
      RADIO: JSON.stringify(radio),
      NODE_OPTIONS: `--import ${preload}`,
      XDG_CONFIG_HOME: folder,
    };
    return spawn(process.execPath, [COMMAND, ...args], { env });
  };
}
