import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseMix, plan } from '../../src/deco/index.js';
import { run } from '../support/command.js';
import { scratch } from '../support/real-data.js';

const NOTICE = 'not validated for planning real dives';

it('plan prints a schedule', async () => {
  const { status, stdout } = await run(
    ...'plan --depth 45 --time 25 --gas 21/35:24x232 --deco-gas 50/0@18 --gf 50/80'.split(' '),
  );
  expect([status, stdout]).toEqual([0, expect.stringContaining(NOTICE)]);
  expect(stdout).toMatch(
    /descent +45 m +2:15 +2:15 +21\/35\nlevel +45 m +22:45 +25:00[^]*stop +18 m .*EAN50[^]*24 l from 232/,
  );
});

it('plan -u imperial takes and shows feet, psi and cubic feet, with stops every 10 ft', async () => {
  const flags =
    '--depth 150 --time 25min --depth 50 --time 10 --gas 21/35:160x3000-1000 --deco-gas EANx50@70 --gf 30-70';
  const { status, stdout, stderr } = await run('plan', ...flags.split(' '), '--descent-rate', '60', '-u', 'imperial');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/21\/35 ends at \d+ psi, below its reserve of 1000 psi/)]);
  expect(stdout).toMatch(/descent +150 ft +2:30 [^]*level +50 ft[^]*stop +10 ft[^]*160 cuft from 3000 to \d+ psi/);
  expect(stdout).not.toMatch(/\d m\b|\.\d ft|bar/);
  expect((await run('plan', '-u', 'imperial', '--depth', '130', '--time', '20', '--gas', '50%')).stderr).toContain(
    'At 130 ft',
  );
});

it('a level at the depth of a stop in feet gets no stop of its own', () => {
  const levels = [
    { depth: 45.72, time: 1800 },
    { depth: 9.144, time: 1800 },
  ];
  const { segments } = plan(
    { gas: parseMix('air'), levels },
    { stopSpacing: 3.048, gradientFactors: { low: 30, high: 70 } },
  );
  const before = segments.slice(
    0,
    segments.findLastIndex(({ type }) => type === 'level'),
  );
  expect(before.findLast(({ type }) => type === 'stop')!.depth).toBe(12.192);
});

it('plan gives one result for every spelling of a dive, in flags or in a file', async () => {
  const file = scratch()('series.json');
  writeFileSync(file, '{"dives": [{"gas": "32%", "levels": [{"depth": "100 ft", "minutes": "0,5h"}]}]}');
  const [flagged, filed] = await Promise.all([
    run('plan', '--json', '--depth', '30,48m', '--time', '30min', '--gas', 'EANx32', '--gf', '30-70'),
    run('plan', '--json', '--gf', 'GF 30%/70%', file),
  ]);
  const dive = { gas: { oxygen: 0.32, helium: 0 }, levels: [{ depth: 30.48, time: 1800 }] };
  const expected = plan(dive, { gradientFactors: { low: 30, high: 70 } });
  expect(JSON.parse(flagged.stdout)).toMatchObject(expected);
  expect(JSON.parse(filed.stdout).dives).toEqual([expected]);
});

it('plan reads a series as Windows saves it, and refuses a misspelt field', async () => {
  const path = scratch();
  const dive = { gas: 'EAN32', levels: [{ depth: 30, minutes: 40 }] };
  writeFileSync(
    path('good.json'),
    `\ufeff${JSON.stringify({ dives: [dive, { ...dive, surfaceMinutes: 60 }] })}\r\n`,
    'utf16le',
  );
  writeFileSync(path('bad.json'), JSON.stringify({ dives: [{ ...dive, decoGas: ['50'] }] }));
  const planned = { gas: parseMix('ean32'), levels: [{ depth: 30, time: 2400 }] };
  const residue = plan(planned);
  const { dives } = JSON.parse((await run('plan', '--json', path('good.json'))).stdout);
  expect(dives).toEqual([residue, plan(planned, { after: { residue, surfaceInterval: 3600 } })]);
  expect(await run('plan', path('bad.json'))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/Dive 1.*"decoGas"/),
  });
});

it('analyze goes oldest first, keeps devices apart, and names a dive that it cannot analyse', async () => {
  const path = scratch();
  const dive = (time: string, serial: number, gases = [parseMix('air')]) => ({
    start: { wallTime: `2024-05-01T${time}:00` },
    gases,
    samples: [
      { time: 60, depth: 20 },
      { time: 1800, depth: 0 },
    ],
    record: { serial },
  });
  writeFileSync(
    path('dives.json'),
    JSON.stringify({ dives: [dive('14:00', 1, []), dive('11:00', 1), dive('09:01', 2), dive('09:00', 1)] }),
  );
  const { status, stdout, stderr } = await run('analyze', '--json', path('dives.json'));
  expect([status, stderr]).toEqual([1, 'error: Dive 4: The dive does not tell what was breathed.\n']);
  expect(JSON.parse(stdout).dives.map(({ surfaceInterval, states }) => [surfaceInterval, states.length])).toEqual([
    [undefined, 2],
    [undefined, 2],
    [5400, 2],
    [undefined, 0],
  ]);
  expect(await run('analyze', '--gas', 'air', '-u', 'imperial', path('dives.json'))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`${NOTICE}[^]*\n4 +2024-05-01 14:00 +2 h 30 min .* 65.6 ft`)),
  });
});
