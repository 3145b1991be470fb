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
  expect(await run('analyze', '--gas', 'air', path('dives.json'))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`${NOTICE}[^]*\n4 +2024-05-01 14:00 +2 h 30 min`)),
  });
});
