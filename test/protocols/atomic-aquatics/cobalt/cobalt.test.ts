import { expect, it } from 'vitest';
import { findModel, listDives, parse } from '../../../../src/index.js';
import { readSimulatedDives } from '../../../../src/protocols/atomic-aquatics/cobalt/index.js';
import { bytes, sum16le, toHex, withChecksum } from '../../../../src/streams/index.js';
import { emulate, faultsAt, habits, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, put } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import { simulatedDives } from './kit.js';

const model = findModel('Atomic Aquatics Cobalt');
/** Each dive comes in one transfer, so the second dive is answer 2. */
const small = (options = {}) => sampleDevice('cobalt', 'plain', { samples: 14 }, options);
const requestsIn = (lines: string[]) => writesIn(lines).map((setup) => setup.slice(2, 4));

/** One gas and one sample at 3 bar, under 1 bar of air. */
function parsedWith(changes = {}, options = {}) {
  const header = { 0x14: [...le16(2024), 5, 1, 9, 30, 10], 0x26: le16(1000), 0x2a: 1, 0x50: 1, 0x56: le16(3000) };
  const data = put(new Uint8Array(262), { ...header, 228: [7, 0, 3, 0, 21], 240: 1, 246: le16(3000), 250: 7 });
  return parse({ family: 'cobalt', model: 0, data: put(data, changes) }, options);
}

it(
  'emits its events at the times of the trace',
  eventsAre('Atomic Aquatics Cobalt', 'plain', 'p 2ms (vi) 829ms 1 830ms 2 840ms 3 1ms f', '2510ms |'),
);

it('gives the same dives in transfers of any size', async () => {
  for (const transferSize of [64, 512, 4096]) {
    const { emulator, data } = sampleDevice('cobalt', 'plain', {}, { transferSize });
    expect(await downloadFrom(model, emulator)).toMatchObject({ data, warnings: [], error: undefined });
  }
});

it('does not wait for more after a dive that fills its last transfer', async () => {
  const { dives } = small();
  const { data, lines } = await downloadFrom(model, emulate(model, { dives, transferSize: dives[0].length + 2 }));
  expect([data, lines.filter((line) => line.includes('size=0,'))]).toEqual([dives.map(toHex), []]);
});

it('walks from the newest dive again after a fault', async () => {
  const { emulator, data } = small();
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: mishaps.changed() }) });
  expect([outcome.data, requestsIn(outcome.lines).join(' ')]).toEqual([data, '01 09 0A 01 09 0A 0A 0A']);
  expect(outcome.warnings[0].message).toContain('checksum');
});

it('keeps to the simulated dives after a fault, and to the real ones in a download', async () => {
  const { emulator, data } = small({ simulatedDives });
  const { transport, lines } = bench(emulator, { fault: faultsAt({ 2: mishaps.changed() }) });
  const [{ value }] = (await outcomeOf(readSimulatedDives(model, transport))).ofType('result');
  expect(value.map((record) => record.data)).toEqual(simulatedDives);
  expect(requestsIn(lines).join(' ')).toBe('01 02 03 01 02 03 03');
  expect((await downloadFrom(model, emulator)).data).toEqual(data);
});

it('gets past a dive whose checksum is always wrong', async () => {
  const { emulator, dives, data } = small();
  const fault = (answer: Uint8Array) =>
    toHex(answer).startsWith(toHex(dives[1])) ? mishaps.changed()(answer) : [{ data: answer }];
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect([outcome.data, outcome.error?.message]).toEqual([[data[0], data[2]], expect.stringContaining('1 gap')]);
});

it('delivers a dive that is shorter than its header says, and the dives behind it', async () => {
  const { dives } = small();
  put(dives[1], { 0x50: le16(999) });
  const outcome = await downloadFrom(model, emulate(model, { dives }));
  expect([outcome.data, outcome.error]).toEqual([dives.map(toHex), undefined]);
  expect(outcome.dives[1].dive!.warnings).toContainEqual(expect.stringContaining('but its header counts'));
  expect(
    outcome.lines.filter((line) => line.includes('size=0,')),
    'time-outs',
  ).toEqual([]);
});

it('takes no zero ahead of an answer for data, though the sum is right', async () => {
  const { emulator, data } = small();
  const always = await downloadFrom(model, habits.spareBefore()(emulator));
  expect([always.data, always.ofType('devinfo'), always.error?.code]).toEqual([[], [], 'protocol']);
  const once = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: mishaps.noise([0]) }) });
  expect([once.data, once.error]).toEqual([data, undefined]);
});

it('delivers a dive of an odd size that two walks agree on', async () => {
  const dives = small().dives.map((dive, place) => (place === 1 ? bytes(dive, 7) : dive));
  expect(await downloadFrom(model, emulate(model, { dives }))).toMatchObject({
    data: dives.map(toHex),
    error: undefined,
  });
});

it('goes on past a dive that the device has twice', async () => {
  const { dives, data } = small();
  const outcome = await downloadFrom(model, emulate(model, { dives: [dives[0], ...dives] }));
  expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'retry' }, { code: 'skipped' }] });
});

it('leaves a logbook that comes round again, with no checkpoint', async () => {
  const { dives, data } = small();
  const checkpoints: unknown[] = [];
  const endless = emulate(model, { dives: [...dives, ...dives, ...dives] });
  const outcome = await downloadFrom(model, endless, { onCheckpoint: (key) => checkpoints.push(key) });
  expect([outcome.data, outcome.error, checkpoints.filter(Boolean)]).toEqual([data, undefined, []]);
});

it('stops at a checkpoint', async () => {
  const { emulator, dives, data } = small();
  let checkpoint: string | undefined;
  await downloadFrom(model, emulate(model, { dives: dives.slice(1) }), { onCheckpoint: (key) => (checkpoint = key) });
  const outcome = await downloadFrom(model, emulator, { checkpoint });
  expect([outcome.data, requestsIn(outcome.lines)]).toEqual([[data[0]], ['01', '09', '0A']]);
});

it('reads an unknown model with a longer version', async () => {
  const { emulator, data } = small();
  const newer = (answer: Uint8Array) => [{ data: withChecksum(sum16le, bytes(answer.subarray(0, 12), 3, 0, 1, 2)) }];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 0: newer }) });
  expect(outcome).toMatchObject({ data, warnings: [{ code: 'unknown-device' }] });
});

it('works out depths from the density and surface pressure that it is given', () => {
  expect(parsedWith().maxDepth).toBeCloseTo(19.897, 3);
  const { maxDepth, samples, surfacePressure } = parsedWith({}, { density: 1000, surfacePressure: 0.8 });
  expect([maxDepth, samples[0].depth, surfacePressure]).toEqual([expect.closeTo(22.434, 3), maxDepth, 0.8]);
});

it.each([
  ['an unknown mode', { 0x24: 5 }, 'dive mode 5'],
  ['an unknown kind of tank', { 230: 9 }, 'tank size 9'],
  ['no working pressure', { 230: 1, 236: 80 }, 'working pressure'],
  ['no tank on the sensor', { 240: 0 }, 'pressure sensor'],
  ['an unknown gas', { 250: 8 }, 'switches to a gas'],
])('keeps a dive with %s, and warns', (_, changes, warning) => {
  expect(parsedWith(changes)).toMatchObject({ samples: [{ time: 10 }], warnings: [expect.stringContaining(warning)] });
});

it('lists the starts of its dives', async () => {
  const { emulator } = small();
  const { dives: parsed } = await downloadFrom(model, emulator);
  const listed = await listDives(model, bench(emulator).transport);
  expect(listed.map(({ start }) => start ?? 'none')).toEqual(parsed.map(({ dive }) => dive!.start));
});

it('reads the firmware and the no-fly time', () => {
  expect(parsedWith({ 30: le16(117), 0x52: [13, 5] })).toMatchObject({ firmware: '1.17', noFlyTime: 47_100 });
});

it.each([0, 2])('keeps its one sample, and warns, where the header counts %i', (count) => {
  expect(parsedWith({ 0x50: count })).toMatchObject({
    samples: [{ time: 10 }],
    warnings: [expect.stringContaining(`header counts ${count}`)],
  });
});
