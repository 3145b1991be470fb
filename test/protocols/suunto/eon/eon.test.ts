import { expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { writeInterval, writeName } from '../../../../src/protocols/suunto/eon/index.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, habits, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const model = findModel('Solution Alpha');

// The trace has the memory as one read, which a replay gives just within the time-out. A second of quiet follows.
it('emits its events at the times of the trace', eventsAre(model.name, 'download', 'p 1998ms (i12f3)', '1999ms |'));

it.each([0x80, 0x82])('a pressure of %i steps is not taken for a mark', async (steps) => {
  const { dives } = sampleDevice('eon', 'download');
  for (const dive of dives) dive[5] = dive[dive.length - 1] = steps;
  const outcome = await downloadFrom(model, emulate(model, { dives }));
  expect(outcome).toMatchObject({ data: dives.map(toHex), warnings: [], error: undefined });
});

it('extra bytes are noticed even where the checksum still fits', async () => {
  const { emulator, data } = sampleDevice('eon', 'download');
  const { answers } = await downloadFrom(model, emulator);
  // This byte cancels the sum of all the others, and a 0 from the end of the memory takes the checksum's place.
  const noise = mishaps.noise([-answers.at(-1)![0] & 0xff]);
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: noise }) });
  expect(outcome.data).toEqual(data);
  expect(outcome.warnings[0].message).toContain('two readings differ');
});

it.each([
  [0x00, 1, []],
  [0x0d, 2, ['odd-device']],
])('a spare byte %i behind the memory costs %i readings', async (spare, readings, codes) => {
  const { emulator, data } = sampleDevice('eon', 'download');
  const { lines, warnings, ...outcome } = await downloadFrom(model, habits.spareBehind(spare)(emulator));
  expect([outcome.data, writesIn(lines).length, warnings.map(({ code }) => code)]).toEqual([data, readings, codes]);
});

it('a zero ahead of a memory whose sum is zero is not taken for one behind it', async () => {
  const { answers } = await downloadFrom(model, sampleDevice('eon', 'download').emulator);
  const memory = bytes(...answers).slice(0, -1);
  memory[1] = -answers.at(-1)![0] & 0xff;
  const emulator = emulate(model, { memory });
  const clean = await downloadFrom(model, emulator);
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: mishaps.noise([0]) }) });
  expect([outcome.keys, clean.keys.length]).toEqual([clean.keys, 3]);
});

it('lists each dive with its start', async () => {
  const { emulator } = sampleDevice('eon', 'download');
  const listed = await listDives(model, bench(emulator).transport);
  const { dives } = await downloadFrom(model, emulator);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
});

it('a dive whose interval is 0 keeps its other values', () => {
  const dive = parse({ family: 'eon', model: 0, data: bytes([0, 0, 1, 0, 0, 0, 0x99, 1, 1, 0, 0], 10, [0x80, 50, 0]) });
  expect(dive).toMatchObject({ maxDepth: 3.048, minTemperature: 10, samples: [] });
  expect([dive.duration, dive.warnings]).toEqual([
    undefined,
    expect.arrayContaining([expect.stringContaining('interval is 0')]),
  ]);
});

it('says when the oldest dive is partly overwritten', async () => {
  const { warnings } = await downloadFrom(model, sampleDevice('eon', 'full').emulator);
  expect(warnings).toMatchObject([{ code: 'skipped' }]);
});

it('keeps an unknown event, and a depth above the surface stays small', () => {
  const data = bytes([0, 0, 1, 20, 0, 0, 0x99, 1, 1, 0, 0], [0x82, 0xff], [0x80, 50, 0]);
  expect(parse({ family: 'eon', model: 0, data })).toMatchObject({
    samples: [{ depth: 0 }, { depth: -0.3048, events: [{ type: 'unknown', value: 0x82 }] }, { depth: 0 }],
    warnings: ['The event 130 is not known'],
  });
});

it('refuses a bad name or interval before it opens the port', async () => {
  const { transport, lines } = bench(emulate(model));
  const calls = [
    ...['x'.repeat(21), 'Åsa', 'a\n'].map((name) => writeName(model, transport, name)),
    ...[0, 256, 1.5].map((seconds) => writeInterval(model, transport, seconds)),
  ];
  for (const call of calls) expect((await outcomeOf(call)).error?.code).toBe('invalid-argument');
  expect(lines).toEqual([]);
});

it('a dive that breaks off keeps its samples if it has a date, and claims no duration or greatest depth', () => {
  const withMonth = (month: number) =>
    parse({ family: 'eon', model: 0, data: bytes([0, 0, 1, 20, 0, 100, 0x99, month, 1, 0, 0], [10, 10]) });
  const { samples, duration, maxDepth, tanks, warnings } = withMonth(1);
  expect([samples.map(({ depth }) => depth), duration, maxDepth]).toEqual([[0, 3.048, 6.096], undefined, undefined]);
  expect([tanks, warnings]).toEqual([[{ gas: 0, beginPressure: 200 }], [expect.stringContaining('up to 40 s')]]);
  expect(() => withMonth(0)).toThrow('no end mark');
});
