import { expect, it } from 'vitest';
import { divesInDump, dump, findModel, listDives, parse } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { emulate } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../../support/running.js';

const model = findModel('NiTek Q');

// The trace ends at 34,965 ms. Each of the two runs of blank blocks is held at both ends for 539 ms, twice the latency there and 3.
const END = 34_965 + 4 * 539;
it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'download', `p 134ms (vi) ${END - 139}ms (12f3)`, `${END}ms |`),
);

it('leaves out a listed dive whose profile has been overwritten', async () => {
  const { emulator, data } = sampleDevice('nitekq', 'download', { samples: 4000 });
  expect(await downloadFrom(model, emulator)).toMatchObject({
    data: data.slice(0, 2),
    warnings: [{ code: 'skipped' }],
    error: undefined,
  });
});

it('a bad address costs only the two dives that it divides', async () => {
  const { emulator, data } = sampleDevice('nitekq', 'download', { count: 4 });
  const [{ data: memory }] = (await outcomeOf(dump(model, bench(emulator).transport))).ofType('memory');
  memory[256 + 0x386] = 0xff;
  const outcome = await outcomeOf(divesInDump(model, memory));
  expect([outcome.data, outcome.error?.code]).toEqual([[data[0], data[3]], 'data-format']);
});

it('keeps the samples before a record of an unknown type', () => {
  const raw = { family: 'nitekq', model: 0, data: sampleDevice('nitekq', 'download').dives[0] };
  expect(parse({ ...raw, data: bytes(raw.data, 0xff, 9, 1, 2, 3) })).toEqual({
    ...parse(raw),
    warnings: [expect.stringContaining('type 9')],
  });
});

it('marks a bailout, and keeps the samples before one that is cut', () => {
  const settings = put(new Uint8Array(27), { 0: [0xff, 1], 16: [4, 10] });
  const data = bytes([24, 5, 1, 9, 30, 0], settings, [0xff, 3, 0, 50, 120], [0xff, 2, 0, 40], [0xff, 3, 0, 30]);
  const { samples, warnings } = parse({ family: 'nitekq', model: 0, data });
  expect(samples).toEqual([
    { time: 10, depth: 5, ppo2: 1.2 },
    { time: 20, depth: 4, mode: 'open-circuit' },
  ]);
  expect(warnings).toEqual([expect.stringContaining('kept only up to 20 s')]);
});

it('refuses a dump of the wrong size', () => {
  expect(() => emulate(model, { memory: new Uint8Array(32_768) })).toThrow(/33024 bytes, not 32768/);
});

it('lists the starts of its dives', async () => {
  const { emulator } = sampleDevice('nitekq', 'download');
  const { dives: parsed } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});
