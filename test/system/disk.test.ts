import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { bridge, COMMAND, resultOf, run } from '../support/command.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const { model, emulator, data } = sampleDevice('ostc3', 'compact-index', { count: 30 });
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);

it('a disk that fills up costs no stored dive, and the next download gets the rest', async ({ skip }) => {
  const disk = scratch()('disk');
  mkdirSync(disk);
  skip(
    spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=48k', 'tmpfs', disk]).status !== 0,
    'mounting a small disk needs root',
  );
  onTestFinished(() => void spawnSync('umount', [disk]));
  const { address, device } = await bridge(emulator);

  const full = await run('-d', model.name, 'download', '--logbook', disk, address);
  expect([full.status, full.stderr, device.heard.slice(-2)]).toEqual([
    1,
    expect.stringContaining('the disk is full'),
    'FF',
  ]);
  const kept = await run('export', '-f', 'json', disk);
  expect([kept.status, dataIn(kept.stdout)]).toEqual([0, data.slice(0, readdirSync(disk).length - 1)]);
  expect(dataIn(kept.stdout).length).toBeGreaterThan(3);

  spawnSync('mount', ['-o', 'remount,size=1m', disk]);
  expect((await run('-d', model.name, 'download', '--logbook', disk, address)).status).toBe(0);
  expect(dataIn((await run('export', '-f', 'json', disk)).stdout)).toEqual(data);
});

it('a write that stops half way leaves no file', async () => {
  const logbook = scratch()('logbook');
  const command = [
    process.execPath,
    COMMAND,
    '-d',
    model.name,
    'download',
    '--logbook',
    logbook,
    (await bridge(emulator)).address,
  ];
  const { status, stderr } = await resultOf(spawn('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command]));
  expect([status, stderr, readdirSync(logbook)]).toEqual([1, expect.stringContaining('Cannot write'), ['.sync']]);
});
