import { describe, expect, it } from 'vitest';
import { findModel, parse, repeatLog } from '../../../../src/index.js';
import { bytes, slices } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { sampleDevice } from '../../../support/kits.js';
import { downloadFrom, outcomeOf } from '../../../support/running.js';

const model = findModel('Suunto Vyper');
const garbled = (answer: Uint8Array) => [{ data: bytes(0xf7, answer.subarray(1)) }];

it(
  'emits its events at the times of the trace',
  eventsAre(model.name, 'download', 'p 905ms i 2082ms 1 2078ms 2 2119ms 3 713ms f', '7902ms |'),
);

describe('a garbled answer', () => {
  const { emulator, data, model: zoop } = sampleDevice('vyper', 'suunto-zoop');

  it.each([0, 1, 2, 3])('answer %i is asked for again when its start is garbled', async (place) => {
    const outcome = await downloadFrom(zoop, emulator, {}, { fault: faultsAt({ [place]: garbled }) });
    expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'retry' }] });
  });

  it('the final error names the step, and the bytes expected and received', async () => {
    const { error } = await downloadFrom(zoop, emulator, {}, { fault: garbled });
    expect(error?.message).toMatch(/Reading 20 bytes at 0x16 failed: .* starts with 05001614 but got F7001614/);
  });
});

it('a dive that is always garbled does not cost the older ones', async () => {
  const { emulator, data, dives } = sampleDevice('vyper', 'download');
  const isSecond = (answer: Uint8Array) => answer[0] === 0x09 && answer[2] === dives[1].at(-1);
  const fault = (answer: Uint8Array) => (isSecond(answer) ? garbled(answer) : [{ data: answer }]);
  const outcome = await downloadFrom(model, emulator, {}, { fault });
  expect(outcome.data).toEqual([data[0], data[2]]);
  expect(outcome.error?.message).toMatch(/1 gap: Reading dive 2 .* starts with 09 but got F720/);
});

describe.each([0, 1, 2])('packet %i of a dive', (place) => {
  it.each([
    ['lost', 0],
    ['doubled', 2],
  ])('is noticed when %s', async (_, copies) => {
    const { emulator, data } = sampleDevice('vyper', 'download');
    const spoil = (answer: Uint8Array) =>
      [...slices(answer, 35)].flatMap((packet, index) =>
        Array.from({ length: index === place ? copies : 1 }, () => ({ data: packet })),
      );
    const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: spoil }) });
    expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'retry' }] });
  });
});

it('a dive that looks damaged and reads the same twice is delivered', async () => {
  const { dives } = sampleDevice('vyper', 'download');
  dives[1][10] = 13;
  const outcome = await downloadFrom(model, emulate(model, { dives }));
  expect([outcome.dives.map(({ record }) => record.data), outcome.warnings]).toEqual([dives, []]);
});

it("a clone cable's echo is dropped, and so it is in a replay", async () => {
  const { emulator, data } = sampleDevice('vyper', 'download', {}, { hasEcho: true });
  const outcome = await downloadFrom(model, emulator);
  expect(outcome).toMatchObject({ data, warnings: [] });
  expect((await outcomeOf(repeatLog(outcome.lines.join('\n'), { strict: true }).events)).data).toEqual(data);
});

it("works without signals, on a link with the device's own latency", async () => {
  const { emulator, data } = sampleDevice('vyper', 'download');
  const bridged = { ...emulator, connect: (onAnswer) => ({ ...emulator.connect(onAnswer), signal: undefined }) };
  expect(await downloadFrom(model, bridged, {}, { latency: 600 })).toMatchObject({ data, warnings: [] });
});

it('a link that drops within a dive delivers no part of it', async () => {
  const { emulator, data } = sampleDevice('vyper', 'download');
  const drop = (answer: Uint8Array) => [{ data: answer.subarray(0, 35) }, ...mishaps.disconnect()(answer)];
  const outcome = await downloadFrom(model, emulator, {}, { fault: faultsAt({ 2: drop }) });
  expect([outcome.data, outcome.error?.code]).toEqual([[data[0]], 'io']);
});

it('has room for a fourth gas, and a gauge dive has none', () => {
  const withFlags = (flags: number) => {
    const header = [0, 0, 1, 20, flags, 0, 0, 0, 20, 5, 1, 1, 0, 0];
    const data = bytes(header, [0x87, 32, 5, 0x87, 50, 0, 0x87, 80, 0], [0x80, 9, 9, 0, 0]);
    return parse({ family: 'vyper', model: model.number, data });
  };
  expect(withFlags(0).gases.map(({ oxygen }) => oxygen)).toEqual([0.21, 0.32, 0.5, 0.8]);
  expect(withFlags(0x40).gases).toEqual([]);
});
