// Each example as a project of its own, outside the checkout. They pin the oldest TypeScript and RxJS that are promised.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterAll, expect, inject, it, onTestFinished } from 'vitest';
import { scratch } from '../support/real-data.js';

const path = scratch(((remove) => afterAll(remove, 300_000)) as never);

async function installed(name: string) {
  const folder = path(name);
  cpSync(`examples/${name}`, folder, { recursive: true, filter: (file) => !/node_modules|dist/.test(file) });
  const manifest = join(folder, 'package.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(/file:[^"]+/, `file:${inject('packed').tarball}`));
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(program, args, { cwd: folder }).then(
      ({ stdout }) => stdout,
      ({ message, stdout }) => expect.fail(message + stdout),
    );
  await run('npm', 'install', '--include=dev', '--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts');
  return { folder, run };
}

it('the driver passes the contract suite, and the command downloads, keeps, replays, parses and exports with it', async () => {
  const { folder, run } = await installed('driver');
  const report = await run('npm', 'test');
  expect(report).toContain('gives exactly the clean dives with one answer doubled');
  expect(report).toMatch(/ fail 0$/m);

  const { diveOn } = await import(pathToFileURL(join(folder, 'dist/test/dives.js')).href);
  for (const day of [1, 2]) writeFileSync(join(folder, `${day}.bin`), diveOn(day, 40));
  const command = [join(folder, 'node_modules/.bin/divestream'), '--driver', 'dist/src/index.js'] as const;
  const device = spawn(
    command[0],
    [...command.slice(1), '-d', 'Puffer', 'emulate', 'tcp://127.0.0.1:0', '2.bin', '1.bin'],
    { cwd: folder },
  );
  onTestFinished(() => void device.kill());
  const port = /tcp:\S+/.exec(String(await once(device.stdout, 'data')))![0];

  const startsIn = (json: string) => JSON.parse(json).dives.map(({ start }) => start.wallTime);
  const BOTH = ['2026-01-02T09:00:00', '2026-01-01T09:00:00'];
  const downloading = ['-d', 'Example Puffer', 'download', '--logbook', 'dives', '-f', 'json', port];
  expect(startsIn(await run(...command, '-l', 'puffer.log', ...downloading))).toEqual(BOTH);
  expect(startsIn(await run(...command, ...downloading))).toEqual([]);
  expect(startsIn(await run(...command, 'replay', '-f', 'json', 'puffer.log'))).toEqual(BOTH);
  expect(startsIn(await run(...command, '-d', 'Puffer', 'parse', '-f', 'json', '2.bin', '1.bin'))).toEqual(BOTH);
  expect(await run(...command, 'export', '-f', 'ssrf', 'dives')).toContain('Example Puffer');
});

it('the Node app fetches each dive once, and CommonJS can load the package', async () => {
  const { run } = await installed('logbook');
  expect(await run('node', 'app.js')).toMatch(/^7 new dives\n(\S+T\S+ +[\d.]+ m\n){7}$/);
  expect(await run('node', 'app.js')).toMatch(/^0 new dives\n(.+\n){7}$/);
  const required = "console.log(require('divestream').findModel('Petrel 2').family)";
  expect(await run('node', '--input-type=commonjs', '-e', required)).toBe('petrel\n');
});

it('the React page keeps its dives over a reload, and fetches none again', async () => {
  const { folder, run } = await installed('react');
  await run('npm', 'run', 'build');
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(pathToFileURL(join(folder, 'index.html')).href);
  for (const count of [7, 0]) {
    await page.getByText('Try the emulator').click();
    expect(await page.getByRole('status').textContent()).toBe(`${count} new dives`);
    await page.reload();
    await expect.poll(() => page.getByRole('listitem').count(), { timeout: 30_000 }).toBe(7);
  }
});
