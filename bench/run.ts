// npm run bench [name…]. docs/performance.md has the method.
import { spawnSync } from 'node:child_process';
import { DCTOOL, DIVESTREAM_DATA, LIBDIVECOMPUTER } from './support/inputs.js';

const NAMES = ['download', 'resuming', 'commands', 'parsing', 'scale', 'concurrency', 'waiting', 'deco', 'dashboard'];
const NEED_DATA = ['parsing', 'scale'];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
const unknown = chosen.find((name) => !NAMES.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${NAMES.join(', ')}.`);

if (!DCTOOL) console.warn('There is no dctool on the PATH, and DCTOOL is not set: its figures are left out.');
if (!LIBDIVECOMPUTER) console.warn("LIBDIVECOMPUTER is not set: the figures of the reference's parsers are left out.");
if (!DIVESTREAM_DATA) console.warn('DIVESTREAM_DATA is not set: the work on real dives and traces is left out.');

// Each has a process of its own, so that none warms up or slows down another.
for (const name of chosen.filter((each) => DIVESTREAM_DATA || !NEED_DATA.includes(each))) {
  const { status } = spawnSync(process.execPath, [...process.execArgv, `bench/${name}.ts`], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
