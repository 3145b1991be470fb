import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { DCTOOL } from './inputs.js';

const folder = mkdtempSync(join(tmpdir(), 'divestream-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** A path in a folder that is removed at the end. */
export const scratch = (...names: string[]) => join(folder, ...names);

export const COMMAND = resolve('dist/cli.cjs');

// Where this is set, Node reads certificates at every start, which would flatter the ratio to bare Node.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** The seconds from a program's start to its end, and what it wrote. It runs in the scratch folder, and must succeed. */
export async function run(program: string, args: string[]) {
  const start = performance.now();
  const child = spawn(program, args, { env, cwd: folder, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`${program} ${args.slice(0, 8).join(' ')} failed: ${output.slice(-500)}`);
  return { seconds: (performance.now() - start) / 1000, output };
}

export const node = async (...args: string[]) => (await run(process.execPath, args)).seconds;
export const divestream = (...args: string[]) => node(COMMAND, '-q', ...args);
export const dctool = async (...args: string[]) => (DCTOOL ? (await run(DCTOOL, ['-q', ...args])).seconds : NaN);
