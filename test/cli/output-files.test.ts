import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import {
  chmodSync, cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync
} from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openSink } from '../../src/cli/sink.js';
import { unfinishedBeside } from '../../src/files.js';
import { faultsAt, mishaps } from '../../src/testing/index.js';
import { bridge, COMMAND, resultOf, run } from '../support/command.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const LOGBOOK = fileURLToPath(new URL('../../fixtures/stored/logbook-1', import.meta.url));
const { emulator, data } = sampleDevice('iconhd', 'ring');
const textOf = (path: string) => readFileSync(path, 'utf8');
const dataIn = (json: string) => JSON.parse(json).dives.map(({ record }) => record.data);
const inShell = (script: string) => resultOf(spawn('sh', ['-c', script, 'sh', process.execPath, COMMAND]));

function withOld(name = 'old.json') {
  const path = scratch();
  writeFileSync(path(name), 'precious');
  return { path, old: path(name) };
}

function save(path: string, ...pieces: string[]) {
  const sink = openSink(path);
  for (const piece of pieces) sink.write(piece);
  sink.close();
}

describe('the old file stays', () => {
  it('when every input of parse is bad', async () => {
    const { path, old } = withOld('old.ssrf');
    writeFileSync(path('diary'), 'Dear diary');
    const { status } = await run('-d', 'Puck Pro', 'parse', '-o', old, path('typo.bin'), path('diary'));
    expect([status, textOf(old), readdirSync(path())]).toEqual([1, 'precious', ['diary', 'old.ssrf']]);
  });

  it('when every record of a logbook is damaged', async () => {
    const { path, old } = withOld();
    writeFileSync(path('petrel-1-00-0123456789abcdef.json'), '{');
    expect([(await run('export', '-o', old, path())).status, textOf(old)]).toEqual([1, 'precious']);
  });

  it.skipIf(process.platform === 'win32')('when the new one cannot be written to its end', async () => {
    const { path, old } = withOld();
    const { status, stderr } = await inShell(`ulimit -f 1; exec "$@" export -o '${old}' '${LOGBOOK}'`);
    expect([status, textOf(old), readdirSync(path())]).toEqual([1, 'precious', ['old.json']]);
    expect(stderr).toMatch(/^error: Cannot write .*old.json: it would be larger/);
  });

  it('until the new one is whole, however large that is', () => {
    const { path, old } = withOld();
    const pieces = Array.from('abcdefghijkl').map((letter) => letter.repeat(1_000_003));
    const sink = openSink(old);
    for (const piece of pieces) sink.write(piece);
    expect([textOf(old), readdirSync(path())]).toEqual(['precious', ['old.json']]);
    sink.close();
    expect(textOf(old) === pieces.join('')).toBe(true);
  });
});

it('a download that fails writes the dives so far, and one with no new dives an empty document', async () => {
  const { old } = withOld();
  const download = ['-d', 'Puck Pro', 'download', '-o', old];
  const dropping = await bridge(emulator, faultsAt({ 10: mishaps.disconnect() }));
  const failed = await run('-l', `${old}.log`, ...download, dropping.address);
  expect([failed.status, dataIn(textOf(old))]).toEqual([1, data.slice(0, 1)]);
  const { status } = await run(...download, '-p', '01 00 28 00 04 00 02 00 79 00', (await bridge(emulator)).address);
  expect([status, dataIn(textOf(old))]).toEqual([0, []]);
});

it("a bad path for a dump's second file shows before the device is asked", async () => {
  const { path, old } = withOld('dump');
  mkdirSync(path('dump.json'));
  const { address, device } = await bridge(emulator);
  const { stderr } = await run('-d', 'Puck Pro', 'dump', '-o', old, address);
  expect([stderr, device.heard, textOf(old)]).toEqual([
    expect.stringContaining('dump.json: it is a folder'),
    '',
    'precious',
  ]);
});

it("an export may be kept in the logbook's folder, but not in place of a record", async () => {
  const path = scratch();
  cpSync(LOGBOOK, path(), { recursive: true });
  const record = path(readdirSync(path()).at(-1)!);
  for (const name of ['atom2-12345-all.json', 'all.json'])
    expect(await run('export', '-o', path(name), path())).toMatchObject({ status: 0, stderr: '' });
  expect((await run('export', '-o', record, path())).stderr).toContain("is a logbook's record");
  expect([dataIn(textOf(path('all.json'))).length, JSON.parse(textOf(record)).format]).toEqual([
    3,
    'divestream-record',
  ]);
});

it("what a killed process left is cleared away, and a running one's is not", () => {
  const { path, old } = withOld();
  const running = unfinishedBeside(old);
  const killed = running.replace(`.${process.pid}@`, `.${spawnSync(process.execPath, ['--version']).pid}@`);
  const [elsewhere, aged] = [killed.replace(/@(?!.*@)/, '@far'), path(`.a.${randomUUID()}.unfinished`)];
  for (const file of [running, killed, elsewhere, aged, path('novel.unfinished')]) writeFileSync(file, 'half');
  for (const file of [aged, path('novel.unfinished')]) utimesSync(file, 0, 0);
  save(old, 'new');
  expect(readdirSync(path()).sort()).toEqual(
    [running, elsewhere, old, 'novel.unfinished'].map((file) => basename(file)).sort(),
  );
});

describe.skipIf(process.platform === 'win32')('the output', () => {
  it("keeps the old file's permissions, and may have the longest name", () => {
    const { old } = withOld('n'.repeat(255));
    chmodSync(old, 0o660);
    save(old, 'new');
    expect([textOf(old), statSync(old).mode & 0o777]).toEqual(['new', 0o660]);
  });

  it('goes through symbolic links, also to a file that is not there yet', () => {
    const { path, old } = withOld();
    mkdirSync(path('a', 'b'), { recursive: true });
    symlinkSync('a/b', path('folder'));
    symlinkSync('../../old.json', path('a', 'b', 'link'));
    symlinkSync('folder/../absent', path('dangling'));
    save(path('dangling'));
    expect(readdirSync(path('a'))).toEqual(['b']);
    save(path('folder', 'link'), 'one');
    save(path('dangling'), 'two');
    expect([textOf(old), textOf(path('a', 'absent'))]).toEqual(['one', 'two']);
    expect([path('folder', 'link'), path('dangling')].map((link) => lstatSync(link).isSymbolicLink())).toEqual([
      true,
      true,
    ]);
    symlinkSync('loop', path('loop'));
    expect(() => openSink(path('loop'))).toThrow('in a circle');
  });

  it('may be a named pipe, or /dev/stdout led to a file', async () => {
    const { path, old } = withOld();
    const { ino } = statSync(old);
    execFileSync('mkfifo', [path('pipe')]);
    const [{ stdout }] = await Promise.all([
      inShell(`"$@" export -f json -o '${path('pipe')}' '${LOGBOOK}' & cat '${path('pipe')}'; wait`),
      inShell(`"$@" export -f json -o /dev/stdout '${LOGBOOK}' > '${old}'`),
    ]);
    expect([dataIn(stdout).length, statSync(path('pipe')).isFIFO()]).toEqual([3, true]);
    expect([textOf(old), statSync(old).ino]).toEqual([stdout, ino]);
  });
});
