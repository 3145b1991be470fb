// The real dctool, which DCTOOL names, against `divestream emulate` on a pseudo-terminal.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, it } from 'vitest';
import { supports } from '../../src/index.js';
import { COMMAND } from '../support/command.js';
import { deviceOf, type Case, type Kit } from '../support/kit.js';
import { kits } from '../support/kits.js';
import { pseudoTerminals } from '../support/pseudo-terminals.js';

const { DCTOOL } = process.env;
if (!DCTOOL) console.warn('Skipped, since DCTOOL is not set: the real dctool');
const execute = (file: string, ...args: string[]) =>
  promisify(execFile)(file, args, { timeout: 100_000, maxBuffer: 2 ** 28 });

const devices = kits.flatMap(({ family, kit }) => {
  const testCase = kit.cases.find(
    ({ model, operation, options }) => !operation && !options?.transport && model.transports[0] === 'serial',
  );
  return testCase ? [{ family, kit, testCase }] : [];
});

async function emulated(kit: Kit, testCase: Case, onFinished) {
  const { path } = await pseudoTerminals(onFinished);
  const { dives } = deviceOf(kit, testCase);
  const files = dives.map((dive, index) => (writeFileSync(path(`given-${index}`), dive), path(`given-${index}`)));
  const named = ['-f', testCase.model.family, '-m', String(testCase.model.number)];
  const firmware = testCase.options?.firmware ? ['--firmware', String(testCase.options.firmware)] : [];
  const child = spawn(process.execPath, [COMMAND, ...named, 'emulate', ...firmware, path('device'), ...files]);
  onFinished(() => void child.kill());
  await once(child.stdout, 'data');
  return { path, dives, named };
}

describe.runIf(DCTOOL).concurrent('dctool', () => {
  it.for(devices)('downloads from $family', async ({ kit, testCase }, { expect, onTestFinished }) => {
    const { path, dives, named } = await emulated(kit, testCase, onTestFinished);
    await execute(DCTOOL!, '-q', ...named, 'download', '-f', 'raw', '-o', path('got-%n'), path('host'));
    const got = dives.map((_, index) => path(`got-${String(index + 1).padStart(4, '0')}`));
    expect(got.map((file) => existsSync(file) && new Uint8Array(readFileSync(file)))).toEqual(dives);
  });

  // Their memories take minutes, or come in reads that are too long for a line of its log.
  const NOT_DUMPED = ['cochran', 'lynx', 'screen', 'vyper', 'vyper2'];
  it.for(devices.filter(({ family, testCase }) => !NOT_DUMPED.includes(family) && supports(testCase.model, 'dump')))(
    'its log of a dump from $family replays to that dump',
    async ({ kit, testCase }, { expect, onTestFinished }) => {
      const { path, named } = await emulated(kit, testCase, onTestFinished);
      await execute(DCTOOL!, '-v', '-l', path('log'), ...named, 'dump', '-o', path('theirs'), path('host'));
      await execute(process.execPath, COMMAND, ...named, 'replay', '-o', path('ours'), path('log'));
      expect(readFileSync(path('ours')).equals(readFileSync(path('theirs')))).toBe(true);
    },
  );
});
