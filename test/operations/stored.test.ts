// What users stored with a release. The samples were written by 12d8190, and so were the values expected of them.
import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { pairingFor } from '../../src/cli/pairing.js';
import { parse, rawDiveFromJson, repeatLog } from '../../src/index.js';
import { divesIn, downloadInto, Logbook } from '../../src/node.js';
import { run } from '../support/command.js';
import { digest, expectedOf } from '../support/fixtures.js';
import { sampleDevice } from '../support/kits.js';
import { scratch } from '../support/real-data.js';
import { bench, outcomeOf } from '../support/running.js';

const stored = (name: string) => fileURLToPath(new URL(`../../fixtures/stored/${name}`, import.meta.url));
const exported = JSON.parse(readFileSync(stored('export-1.json'), 'utf8')).dives;

function copyOf(name: string) {
  const folder = scratch()(name);
  cpSync(stored(name), folder, { recursive: true });
  return new Logbook(folder);
}

it('a logbook opens whole, is up to date, and has none of its dives fetched again', async () => {
  const logbook = copyOf('logbook-1');
  const { dives, warnings } = await outcomeOf(divesIn(logbook));
  const expected = expectedOf('atom2')['single-pages'].dives.map((dive) => dive.data);
  expect([dives.map(({ record }) => digest(record.data)).sort(), warnings]).toEqual([expected.sort(), []]);
  expect(logbook.isUpToDate({ family: 'atom2', serial: 12_345 })).toBe(true);

  const { model, emulator } = sampleDevice('atom2', 'single-pages');
  for (const rescan of [false, true]) {
    const { data, error } = await outcomeOf(downloadInto(logbook, model, bench(emulator).transport, { rescan }));
    expect([data, error]).toEqual([[], undefined]);
  }
});

it('a rescan mends a logbook whose checkpoint hides three of four dives', async () => {
  const logbook = copyOf('logbook-1-bad-checkpoint');
  const { model, emulator, data } = sampleDevice('iconhd', 'ring', { count: 4, samples: 20 });
  const fetched = async (rescan: boolean) =>
    (await outcomeOf(downloadInto(logbook, model, bench(emulator).transport, { rescan }))).data;
  expect([await fetched(false), await fetched(true), await fetched(true)]).toEqual([[], data.slice(1), []]);
  expect([...logbook.entries()]).toHaveLength(4);
});

it('a trace with a held dive and a lost answer replays to the same keys', async () => {
  const { keys, data, error } = await outcomeOf(repeatLog(readFileSync(stored('trace.log'))).events);
  expect([keys, data, error]).toEqual([
    exported.map(({ record }) => record.key),
    exported.map(({ record }) => record.data),
    undefined,
  ]);
  expect(keys).toHaveLength(2);
});

it('the records in a JSON export give its dives', async () => {
  // Later releases read more values, and correct some.
  const outline = ({ start, duration, maxDepth, gases, samples }) => [
    start,
    duration,
    maxDepth,
    gases,
    samples.map(({ time, depth }) => [time, depth]),
  ];
  for (const dive of exported) expect(outline(parse(rawDiveFromJson(dive.record)))).toEqual(outline(dive));
  expect(await run('analyze', stored('export-1.json'))).toMatchObject({ status: 0 });
});

it("a dump's context names its model and dates its dives", async () => {
  const { stdout } = await run('extract', '-f', 'json', stored('dump-1.bin'));
  expect(JSON.parse(stdout).dives).toMatchObject([
    { start: { instant: '2026-12-20T05:41:20Z' }, duration: 8580 },
    { start: { instant: '2026-12-19T01:52:15Z' }, duration: 9120 },
  ]);
});

it('a series of dives is planned', async () => {
  const { stdout } = await run('plan', '--json', stored('plan-series.json'));
  expect(JSON.parse(stdout).dives).toMatchObject([
    { runtime: 2730, timeToSurface: 1230 },
    { runtime: 3072, timeToSurface: 72 },
  ]);
});

it('an access code is found', () => {
  vi.stubEnv('XDG_CONFIG_HOME', stored('config'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(pairingFor('AA:BB:CC:00:00:01').accessCode).toBe('0123456789ABCDEF0123456789ABCDEF');
});
