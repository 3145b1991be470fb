import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse, repeatLog } from '../../../../src/index.js';
import { bytes, joinBytes, slices, toHex, withChecksum, xor8 } from '../../../../src/driver/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { range } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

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
  ])('is noticed under verify when %s', async (_, copies) => {
    const { emulator, data } = sampleDevice('vyper', 'download');
    const spoil = (answer: Uint8Array) =>
      [...slices(answer, 35)].flatMap((packet, index) =>
        Array.from({ length: index === place ? copies : 1 }, () => ({ data: packet })),
      );
    const outcome = await downloadFrom(model, emulator, { verify: true }, { fault: faultsAt({ 4: spoil }) });
    expect(outcome).toMatchObject({ data, error: undefined, warnings: [{ code: 'retry' }] });
  });
});

/** A dive in a pool, with a tank's pressure of its own. */
const poolDive = (index: number, profile = [6, 4, ...new Uint8Array(100), 0xfc, 0xfa], day = [1, 1]) =>
  bytes([0, 0, 1, 20, 0, 60 + index, 0, 0, 20, 5], day, [9, 30], profile, [0x80, 20, 20, 50, 0]);

describe('what a dive looks like', () => {
  it.each([
    ['are level', (index) => poolDive(index)],
    ['have no date', (index) => poolDive(index, undefined, [0, 0])],
    ['end at depth', (index) => poolDive(index, [30, 30, 0])],
  ])('30 that %s are each asked for once', async (_, build) => {
    const dives = range(30).map(build);
    const { data, lines, warnings } = await downloadFrom(model, emulate(model, { dives }));
    expect([data, writesIn(lines).length, warnings]).toEqual([dives.map(toHex), 32, []]);
  });

  it('of those that rise above the surface, only the first is read twice', async () => {
    const dives = range(5).map((index) => poolDive(index, [3, 0xf0]));
    const { data, lines, warnings } = await downloadFrom(model, emulate(model, { dives }));
    expect([data, writesIn(lines).length, warnings[0].code]).toEqual([dives.map(toHex), 8, 'odd-device']);
  });

  it('one that silence cuts between two packets is read again', async () => {
    const dives = [poolDive(0)];
    const fault = faultsAt({ 1: (answer) => [{ data: answer.subarray(0, 70) }] });
    const outcome = await downloadFrom(model, emulate(model, { dives }), {}, { fault });
    expect(outcome).toMatchObject({ data: dives.map(toHex), warnings: [{ code: 'retry' }] });
  });

  it('two that are alike in every byte count as one, and hide no other', async () => {
    const dives = [0, 0, 1].map((index) => poolDive(index));
    const { data, error } = await downloadFrom(model, emulate(model, { dives }));
    expect([data, error]).toEqual([dives.slice(1).map(toHex), undefined]);
  });
});

describe('the end of the log', () => {
  const dives = range(30).map((index) => poolDive(index));

  it.each([[[]], [[3]]])('without its mark, the dives come once, with the answers %j lost', async (lost: number[]) => {
    const sound = emulate(model, { dives });
    const nextDive = (place: number) =>
      joinBytes(
        Array.from(slices(dives[place % dives.length].slice().reverse(), 32), (piece) =>
          withChecksum(xor8, bytes(0x09, piece.length, piece)),
        ),
      );
    const endless = {
      ...sound,
      connect(onAnswer) {
        let place = 0;
        return sound.connect((answer) => {
          if (answer[0] === 0x08) place = 0;
          onAnswer(answer[0] === 0x09 ? nextDive(++place) : answer);
        });
      },
    };
    const fault = faultsAt(Object.fromEntries(lost.map((place) => [place, mishaps.lost()])));
    const { data, error, warnings, lines } = await downloadFrom(model, endless, {}, { fault });
    expect([data, error, warnings.at(-1).message]).toEqual([
      dives.map(toHex),
      undefined,
      expect.stringContaining('no end mark'),
    ]);
    // The reference asks for the identity, and for dives until they have more bytes than the ring.
    expect(writesIn(lines).length).toBeLessThanOrEqual(
      1 + Math.ceil((0x2000 - 0x71) / dives[0].length) + 4 * lost.length,
    );
  });

  it('is not reached by a device that is stuck at one dive', async () => {
    const { answers } = await downloadFrom(model, emulate(model, { dives }));
    const fault = (answer: Uint8Array, place: number) => [{ data: place > 2 ? answers[2] : answer }];
    const outcome = await downloadFrom(model, emulate(model, { dives }), {}, { fault });
    expect(outcome).toMatchObject({ data: dives.slice(0, 2).map(toHex), error: { code: 'data-format' } });
  });

  it('may be padded', async () => {
    const fault = faultsAt({ 31: (answer) => [{ data: bytes(answer, 0, 0) }] });
    const outcome = await downloadFrom(model, emulate(model, { dives }), {}, { fault });
    expect(outcome).toMatchObject({ data: dives.map(toHex), warnings: [], error: undefined });
  });
});

it.each(['suunto-vyper', 'suunto-spyder'])('%s lists each dive with its start', async (name) => {
  const { model: device, emulator } = sampleDevice('vyper', name);
  const listed = await listDives(device, bench(emulator).transport);
  const { dives } = await downloadFrom(device, emulator);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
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

it('a dive that breaks off inside a gas change keeps the samples before it', () => {
  const data = bytes([0, 0, 1, 20, 0, 0, 0, 0, 20, 5, 1, 1, 0, 0], [10, 0x87]);
  const { samples, warnings } = parse({ family: 'vyper', model: model.number, data });
  expect([samples.map(({ depth }) => depth), warnings]).toEqual([[0, 3.048], [expect.stringContaining('up to 20 s')]]);
});
