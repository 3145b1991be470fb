import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { toHex } from '../../src/streams/index.js';
import { bridge, resultOf, run, start } from '../support/command.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';

const recordsIn = (json: string) => JSON.parse(json).dives.map(({ record }) => [record.serial, record.data]);

async function emulating(...args: string[]) {
  const child = start(...args);
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, 'data');
  return { address: line.toString().trim(), child };
}

it('emulate serves dives, whose dump gives them again, from its file and from its log', async () => {
  const { dives, data } = sampleDevice('iconhd', 'ring', { count: 2 });
  const path = scratch();
  const files = dives.map((dive, index) => (writeFileSync(path(`${index}.bin`), dive), path(`${index}.bin`)));
  const { address, child } = await emulating(
    '-d',
    'Puck Pro',
    'emulate',
    '--serial',
    '4711',
    'tcp://127.0.0.1:0',
    ...files,
  );
  expect((await run('-d', 'Puck Pro', '-l', path('log'), 'dump', '-o', path('dump'), address)).status).toBe(0);
  expect((await run('replay', '-o', path('replayed'), path('log'))).status).toBe(0);
  expect(readFileSync(path('replayed')).equals(readFileSync(path('dump')))).toBe(true);

  writeFileSync(
    path('replayed.json'),
    `\ufeff${readFileSync(path('replayed.json'), 'utf8').replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
  const { stdout, stderr } = await run('-q', 'extract', '-f', 'json', path('replayed'));
  expect([stderr, recordsIn(stdout)]).toEqual(['', data.map((dive) => [4711, dive])]);

  writeFileSync(path('dump.json'), '{"format": "divestream-dump", "version": 1, "device": 7}');
  expect(await run('extract', path('dump'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('dump.json is damaged'),
  });
  writeFileSync(path('dump.json'), '{"format": "divestream-dump", "name": "Puck Pro", "dumpedAt": "05/10/2025 09:30"}');
  expect((await run('extract', path('dump'))).stderr).toContain('"dumpedAt" must be a time such as');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

describe('write', () => {
  const WRITE = ['-d', 'Atom 2.0', 'write', '-a', '0x100'];
  async function setUp() {
    const path = scratch();
    writeFileSync(path('block'), 'sixteen bytes...');
    const { address, device } = await bridge(sampleDevice('atom2', 'single-pages').emulator);
    const typing = (text: string, ...args: string[]) => {
      const child = start(...WRITE, '-i', path('block'), ...args, address);
      child.stdin.end(text);
      return resultOf(child);
    };
    return { typing, device };
  }

  it('sends nothing unless it is confirmed, and the file has the stated size', async () => {
    const { typing, device } = await setUp();
    for (const { status } of await Promise.all([typing(''), typing('no\n'), typing('yes\n', '-c', '32')]))
      expect(status).toBe(1);
    expect(device.heard).toBe('');
  });

  it.each([['YES\r\n'], ['', '--yes']])('warns, writes and reads back: %j', async (text, ...args) => {
    const { typing, device } = await setUp();
    expect(await typing(text, ...args)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not been tried on hardware[^]*read back the same/),
    });
    expect(device.heard).toMatch(new RegExp(`${toHex(Buffer.from('sixteen bytes...'))}.*B10010`));
  });
});

it('read gives a part of the memory', async () => {
  const { emulator, dives } = sampleDevice('iconhd', 'ring');
  const { bytes } = await run('-d', 'Puck Pro', 'read', '-a', '0xA000', '-c', '40', (await bridge(emulator)).address);
  expect(toHex(bytes)).toBe(toHex(dives[3].subarray(0, 40)));
});

it('fwupdate checks its file before it asks, or opens the port', async () => {
  expect(await run('-d', 'OSTC 3', 'fwupdate', '-f', 'package.json', '/dev/no-such-port')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: package.json: /),
  });
});

it('emulate listens on this computer alone', async () => {
  expect(await run('-d', 'Puck Pro', 'emulate', 'tcp://0.0.0.0:0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('only on this computer'),
  });
});
