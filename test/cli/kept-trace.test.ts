import { spawn } from 'node:child_process';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { faultsAt, mishaps } from '../../src/testing/index.js';
import { bridge, COMMAND, resultOf, run } from '../support/command.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const { emulator, data } = sampleDevice('iconhd', 'ring');
const dropping = () => bridge(emulator, faultsAt({ 10: mishaps.disconnect() }));

async function downloaded(state: string, ...args: string[]) {
  const env = { ...process.env, XDG_STATE_HOME: state, TMPDIR: dirname(state) };
  const result = await resultOf(spawn(process.execPath, [COMMAND, '-d', 'Puck Pro', 'download', ...args], { env }));
  return { ...result, trace: /^The trace of this attempt is in (.*)$/m.exec(result.stderr)?.[1] };
}

it('a download that fails keeps its trace, which only the user can read and which replays to the same dives', async () => {
  const path = scratch();
  const { status, stderr, trace } = await downloaded(path('state'), '-q', (await dropping()).address);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*was lost[^]*It holds your dives/)]);
  expect([dirname(trace!), statSync(dirname(trace!)).mode & 0o777]).toEqual([path('state/divestream/traces'), 0o700]);
  const { stdout } = await run('replay', '-f', 'json', trace!);
  expect(JSON.parse(stdout).dives.map(({ record }) => record.data)).toEqual(data.slice(0, 1));
});

it('it goes to the temporary folder if its own cannot be made', async () => {
  const path = scratch();
  writeFileSync(path('state'), '');
  expect(existsSync((await downloaded(path('state'), (await dropping()).address)).trace!)).toBe(true);
});

it('none is kept after a success, beside a log, or if nothing was sent', async () => {
  const path = scratch();
  const [sound, faulty] = [await bridge(emulator), await dropping()];
  const outcomes = await Promise.all([
    downloaded(path('state'), sound.address),
    downloaded(path('state'), '--logfile', path('own.log'), faulty.address),
    downloaded(path('state'), path('no-port')),
  ]);
  expect([outcomes.map(({ status }) => status), existsSync(path('state'))]).toEqual([[0, 1, 1], false]);
});
