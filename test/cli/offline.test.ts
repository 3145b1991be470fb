import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { models } from '../../src/index.js';
import manifest from '../../package.json' with { type: 'json' };
import { run } from '../support/command.js';
import { fixturePath } from '../support/fixtures.js';
import { sampleDevice } from '../support/kits.js';
import { corpusDives, describeRealData, judge, realPath, scratch } from '../support/real-data.js';

const trace = fileURLToPath(fixturePath('iconhd', 'ring.log'));
const { dives } = sampleDevice('iconhd', 'ring');

it('list, version and help', async () => {
  expect((await run('list')).stdout).toBe(models.map(({ name }) => `${name}\n`).join(''));
  expect((await run('version')).stdout).toBe(`divestream ${manifest.version}\n`);
  for (const args of [[], ['help'], ['-h']])
    expect(await run(...args)).toMatchObject({ status: 0, stdout: expect.stringContaining('replay') });
  expect(await run('help', 'download')).toMatchObject({ status: 0, stdout: expect.stringContaining('--fingerprint') });
});

it('list takes words of a name, or else a family', async () => {
  const listed = async (...words: string[]) => (await run('list', ...words)).stdout.trimEnd().split('\n');
  const namesOf = (fits: (model: (typeof models)[number]) => boolean) => models.filter(fits).map(({ name }) => name);
  expect(
    await Promise.all([listed('shearwater'), listed('PUCK', 'pro +'), listed('atom2x'), listed('memomouse')]),
  ).toEqual([
    namesOf(({ vendor }) => vendor === 'Shearwater'),
    ['Mares Puck Pro +'],
    [''],
    namesOf(({ family }) => family === 'memomouse'),
  ]);
});

it('takes --version, abbreviations and a global flag after the command, and names the device', async () => {
  const [version, named] = await Promise.all([
    run('--version'),
    run('replay', '--form=json', trace, '--dev', 'Puck Pro'),
  ]);
  expect(version).toMatchObject({ status: 0, stdout: `divestream ${manifest.version}\n` });
  // The built dives' headers do not all agree with their profiles.
  expect([
    named.stderr.replace(/^warning: Dive \w+: The profile .*\n/gm, ''),
    JSON.parse(named.stdout).dives.length,
  ]).toEqual(['Device: Mares Puck Pro, firmware 0, serial 12345\n', 4]);
});

it('demo shows a bar, then a table of sound dives', async () => {
  const { status, stdout, stderr } = await run('demo');
  expect([status, stdout.trimEnd().split('\n').length]).toEqual([0, 8]);
  expect(stderr).toMatch(/█.*%/);
  expect(stderr).not.toContain('warning');
});

describe('formats', () => {
  it('follow the flag, else the extension, else are XML', async () => {
    const path = scratch();
    await Promise.all(
      [
        ['-o', path('a.JSON')],
        ['-o', path('b.txt')],
        ['-f', 'JSON', '-o', path('c.xml')],
      ].map((args) => run('replay', ...args, trace)),
    );
    expect(['a.JSON', 'b.txt', 'c.xml'].map((name) => readFileSync(path(name), 'utf8').slice(0, 8))).toEqual([
      '{"versio',
      '<device>',
      '{"versio',
    ]);
    expect(JSON.parse((await run('replay', '-f', 'json', trace)).stdout).dives).toHaveLength(4);
  });

  it('raw fills in its placeholders, and never lets one dive replace another', async () => {
    const [named, unnamed] = [scratch(), scratch()];
    await run('replay', '-f', 'raw', '-o', named('%n %t %f 100%%'), trace);
    await run('replay', '-o', unnamed('dive.bin'), trace);
    expect(readdirSync(named())[0]).toBe('0001 20210304T014000 01002800040002007900 100%');
    expect(
      ['dive', 'dive-2', 'dive-3', 'dive-4'].map((name) => new Uint8Array(readFileSync(unnamed(`${name}.bin`)))),
    ).toEqual(dives);
  });
});

it('parse goes on after a bad file, and fails at the end', async () => {
  const path = scratch();
  writeFileSync(path('good'), dives[0]);
  writeFileSync(path('bad'), 'Dear diary');
  const { status, stdout, stderr } = await run(
    '-f',
    'iconhd',
    '-m',
    '0x18',
    'parse',
    '-f',
    'json',
    path('bad'),
    path('absent'),
    path('good'),
  );
  expect([status, JSON.parse(stdout).dives.length]).toEqual([1, 1]);
  expect(stderr).toMatch(/bad is not a dive of the Mares Puck Pro.*\n.*\n.*absent: there is no such file/);
});

describe('bad input gets one message', () => {
  it.each([
    [['-d', 'Puck Pto', 'download', 'COM1'], /Unknown device.*\nDid you mean "Mares Puck Pro"/],
    [['-f', 'nope', 'download', 'COM1'], /Unknown family.*\n.*petrel/],
    [['download', 'COM1'], /No device is named.*\n.*-d/],
    [['-d', 'Puck Pro', 'download', '/dev/no-such-port'], /no such port.*\n.*cable/],
    [['-d', 'Puck Pro', 'download', '-p', 'xyz', 'COM1'], /hexadecimal/],
    [['-d', 'Petrel', 'dump', 'COM1'], /does not let its memory be dumped/],
    [['replay', 'package.json'], /package.json: This is not a log.*\n.*-l FILE/],
    [['replay', 'src'], /src: it is a folder/],
    [['replay', '-o', 'no/such/folder.xml', trace], /Cannot write no\/such\/folder.xml/],
    [['replay', '-f', 'raw', trace], /needs file names/],
    [['export', 'no-such-logbook'], /Cannot read the logbook/],
    [['parse', '-d', 'Puck Pro', 'dive.bin'], /-d is --devtime. For the global flag write --device/],
    [['plan', '--altitude', '1,500'], /write 1500 or 1.500/],
    [['plan', 'README.md'], /README.md is not whole JSON: .* line 1, column 1/],
    [['export', 'src'], /no dive records in src/],
    [['frobnicate'], /unknown command/],
  ])('%j', async (args, message) => {
    const { status, stdout, stderr } = await run(...args);
    expect([status, stdout, stderr.match(/^error: /gm)?.length]).toEqual([1, '', 1]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it('and destroys no file', async () => {
    const path = scratch();
    writeFileSync(path('kept'), 'precious');
    expect((await run('-d', 'Puck Pro', 'download', '-o', path('kept'), '/dev/no-such-port')).status).toBe(1);
    expect((await run('-d', 'Puck Pro', 'parse', '-o', path('kept'), path('kept'))).stderr).toContain('also an input');
    expect(readFileSync(path('kept'), 'utf8')).toBe('precious');
  });
});

describeRealData('real dives', () => {
  it('the Puck Pro capture replays to its 41 dives', async () => {
    const output = scratch()('dives.xml');
    const capture = realPath('traces/iconhd/puck-pro-serial-41-dives');
    expect((await run('replay', '--strict', '-o', output, `${capture}.log`)).status).toBe(0);
    expect(judge(`${capture}.xml.gz`, output)).toBe('same');
    expect(readFileSync(output, 'utf8').split('<sample>').length - 1).toBe(26_249);
  });

  it('the command parses a dive whose clock has no epoch as in the reference', async () => {
    const output = scratch()('dive.xml');
    const { file, devtime, systime } = corpusDives().find(({ family }) => family === 'aladin')!;
    await run(
      '-f',
      'aladin',
      '-m',
      '255',
      'parse',
      '-d',
      `${devtime}`,
      '-s',
      `${systime}`,
      '-o',
      output,
      realPath(`corpus/${file}`),
    );
    expect(judge(realPath(`corpus/${file.replace('.bin', '.xml.gz')}`), output)).toBe('same');
  });
});
