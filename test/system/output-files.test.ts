import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMMAND, resultOf, run, start } from '../support/command.js';
import { Dice } from '../support/dice.js';
import { fillLogbook } from '../support/large-logbook.js';
import { scratch } from '../support/real-data.js';

const OLD = 'precious';

async function setUp(dives: number) {
  const path = scratch();
  for (const folder of ['logbook', 'out']) mkdirSync(path(folder));
  await fillLogbook(path('logbook'), dives);
  const began = Date.now();
  const { stdout: whole } = await run('export', '-f', 'xml', path('logbook'));
  const file = path('out', 'dives.xml');
  const state = () =>
    new Map([
      [OLD, 'old'],
      [whole, 'new'],
    ]).get(readFileSync(file, 'utf8')) ?? 'broken';
  return { path, file, state, args: ['export', '-o', file, path('logbook')], lasts: Date.now() - began };
}

/** Sends the signal at the nth change to an unfinished file, which chance alone would seldom hit. */
async function stoppedWhileWriting(child: ChildProcess, folder: string, signal: NodeJS.Signals, changes: number) {
  const watcher = watch(folder, (_, name) => name?.endsWith('.unfinished') && --changes === 0 && child.kill(signal));
  await resultOf(child).finally(() => watcher.close());
}

describe.skipIf(process.platform === 'win32')('an export that is stopped', () => {
  it.each(['SIGKILL', 'SIGINT'] as const)(
    'by %s at any moment leaves the old file or the whole new one',
    async (signal) => {
      const { path, file, state, args, lasts } = await setUp(250);
      const dice = new Dice(signal);
      const states: string[] = [];
      for (let round = 0; round < 16; round++) {
        writeFileSync(file, OLD);
        const child = start(...args);
        const isAimed = round % 2 === 1;
        const timer = isAimed ? undefined : setTimeout(() => child.kill(signal), dice.fraction() * lasts);
        await (isAimed ? stoppedWhileWriting(child, path('out'), signal, dice.int(1, 14)) : resultOf(child));
        clearTimeout(timer);
        states.push(state());
        if (signal === 'SIGINT') expect(readdirSync(path('out'))).toEqual(['dives.xml']);
      }
      expect([states.includes('old'), states.includes('broken')]).toEqual([true, false]);
      await run(...args);
      expect([state(), readdirSync(path('out'))]).toEqual(['new', ['dives.xml']]);
    },
  );

  it('by Ctrl-C among raw files ends there, and leaves only whole ones', async () => {
    const { path } = await setUp(1000);
    const child = start('export', '-o', path('out', '%n.bin'), path('logbook'));
    await stoppedWhileWriting(child, path('out'), 'SIGINT', 10);
    const names = readdirSync(path('out'));
    expect([child.signalCode, names.length < 1000, names.filter((name) => !/^\d+\.bin$/.test(name))]).toEqual([
      'SIGINT',
      true,
      [],
    ]);
  });
});

describe.skipIf(process.getuid?.() !== 0)('with the rights of an ordinary user', () => {
  const NOBODY = 65_534;

  async function asNobody(dives: number) {
    const { path, args, ...rest } = await setUp(dives);
    chmodSync(path(), 0o755);
    cpSync(dirname(COMMAND), path('dist'), { recursive: true });
    const options = { uid: NOBODY, gid: NOBODY, env: { ...process.env, TZ: 'UTC' } };
    return {
      path,
      ...rest,
      exported: () => resultOf(spawn(process.execPath, [path('dist', 'cli.cjs'), ...args], options)),
    };
  }

  it('a writable file is written though its folder is closed, and a protected one is not though it is open', async () => {
    const { path, file, state, exported } = await asNobody(250);
    for (const [folderMode, fileMode, status, expected] of [
      [0o755, 0o666, 0, 'new'],
      [0o1777, 0o666, 0, 'new'],
      [0o777, 0o444, 1, 'old'],
    ] as const) {
      rmSync(file, { force: true });
      writeFileSync(file, OLD);
      chmodSync(file, fileMode);
      chmodSync(path('out'), folderMode);
      expect([(await exported()).status, state(), readdirSync(path('out'))]).toEqual([status, expected, ['dives.xml']]);
    }
  });

  it.for([
    ['open', 0o777],
    ['closed', 0o755],
  ] as const)('a disk that fills up leaves the old file in a folder that is %s', async ([, mode], { skip }) => {
    const { path, file, state, exported } = await asNobody(7);
    skip(
      spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=48k', 'tmpfs', path('out')]).status !== 0,
      'a small disk cannot be mounted',
    );
    onTestFinished(() => void spawnSync('umount', [path('out')]));
    writeFileSync(file, OLD);
    chmodSync(file, 0o666);
    chmodSync(path('out'), mode);
    expect(await exported()).toMatchObject({ status: 1, stderr: expect.stringContaining('the disk is full') });
    expect([state(), readdirSync(path('out'))]).toEqual(['old', ['dives.xml']]);
  });
});
