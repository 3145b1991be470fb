import { describe, expect, it } from 'vitest';
import { divesInDump, findModel, listDives, parse, readMemory, timesync } from '../../../../src/index.js';
import { frame } from '../../../../src/protocols/suunto/common/d9/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, put, type Values } from '../../../support/building.js';
import { NEW_TIME } from '../../../support/kit.js';
import { sampleDevice } from '../../../support/kits.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';

const { model, emulator, dives, data } = sampleDevice('d9', 'slow');
const ratesIn = (lines: string[]) => lines.flatMap((line) => /baudrate=(\d+)/.exec(line)?.[1] ?? []).map(Number);

it(
  'emits its events at the times of the trace',
  eventsAre('Suunto D9', 'slow', 'p 113ms v 23ms i 587ms 1 422ms 2 422ms (f3)', '1572ms |'),
);

it.each(['slow', 'fast', 'suunto-dx-28'])('%s lists each dive with its start', async (name) => {
  const { model: device, emulator } = sampleDevice('d9', name);
  const listed = await listDives(device, bench(emulator).transport);
  const { dives } = await downloadFrom(device, emulator);
  expect(listed.map(({ start }) => start)).toEqual(dives.map(({ dive }) => dive!.start ?? 'a start'));
});

describe('the greeting', () => {
  it.each([
    ['Suunto D9', 'fast', [9600, 9600, 115_200]],
    ['Suunto DX', 'slow', [9600, 115_200, 9600]],
  ])('finds the other rate and model when the %s was named', async (named, name, rates) => {
    const device = sampleDevice('d9', name);
    const outcome = await downloadFrom(findModel(named), device.emulator, { retries: 0 });
    expect([outcome.data, outcome.error, ratesIn(outcome.lines)]).toEqual([device.data, undefined, rates]);
    expect(outcome.dives[0].record.model).toBe(device.model.number);
  });

  it('tells a cable with no device on it from another protocol', async () => {
    const { error } = await downloadFrom(
      model,
      emulator,
      {},
      { fault: (data) => (data.length === 4 ? [{ data }] : []) },
    );
    expect(error).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('at 9600 or 115200 baud'),
      hint: expect.stringContaining('contacts'),
    });
  });

  it('reads an unknown model with a longer version as the newest', async () => {
    const device = sampleDevice('d9', 'suunto-d4f-32', { count: 2 }, { vendorData: [bytes(0x21, 1, 2, 3, 4)] });
    const outcome = await downloadFrom(device.model, device.emulator);
    expect(outcome).toMatchObject({
      data: device.data,
      warnings: [{ code: 'unknown-device' }, { code: 'unknown-device' }],
    });
    expect(outcome.dives[0].dive?.warnings).toContainEqual(expect.stringContaining('read as the D4f'));
  });
});

it('fails if the device refuses the time', async () => {
  const { transport } = bench(emulator, { fault: faultsAt({ 3: () => [{ data: frame(0x10, [0]) }] }) });
  expect((await outcomeOf(timesync(model, transport, NEW_TIME))).error?.message).toContain('refused the time');
});

it('refuses a dump of the wrong size', async () => {
  const { error } = await outcomeOf(divesInDump(model, new Uint8Array(0x10000)));
  expect(error).toMatchObject({ code: 'data-format', message: expect.stringContaining('32768 bytes, not 65536') });
});

describe('the chain of dives', () => {
  const second = 0x19a + 4 + dives[2].length;

  async function downloadWith(changes: Values) {
    const reading = readMemory(model, bench(emulator).transport, { address: 0, size: 0x708 });
    const [{ data: start }] = (await outcomeOf(reading)).ofType('memory');
    const memory = put(put(new Uint8Array(0x8000).fill(0xff), { 0: start }), changes);
    return downloadFrom(model, emulate(model, { memory }));
  }

  it('asks for no packet that a first download would not, and for none twice', async () => {
    const first = await downloadFrom(model, emulator);
    const picked = await downloadFrom(model, emulator, { pick: (all) => Promise.resolve(all) });
    expect(writesIn(picked.lines).sort()).toEqual(writesIn(first.lines).sort());
  });

  it('reads only the start of the dive whose fingerprint is given', async () => {
    const { lines, error } = await downloadFrom(model, emulator, { fingerprint: toHex(dives[0].subarray(0x11, 0x18)) });
    expect([writesIn(lines).length, error]).toEqual([4, undefined]);
  });

  it('delivers a dive that was never closed, with a warning', async () => {
    const outcome = await downloadWith({ [second + 2]: le16(second) });
    expect([outcome.data, outcome.error]).toEqual([data, undefined]);
    expect(outcome.ofType('warning')).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('never closed') }),
    );
  });

  it('follows the chain to its end when the oldest dive is not known', async () => {
    expect(await downloadWith({ 0x196: le16(0xffff) })).toMatchObject({
      data,
      error: undefined,
      warnings: [{ code: 'skipped' }],
    });
  });

  it.each([
    ['newest pointer', { 0x190: le16(0) }, 0],
    ['link to the newer dive', { [second + 2]: le16(0x4000) }, 1],
    ['link to the older dive', { [second]: le16(0xffff) }, 2],
  ])('keeps what came before a bad %s, and fails', async (_, changes, count) => {
    expect(await downloadWith(changes)).toMatchObject({ data: data.slice(0, count), error: { code: 'data-format' } });
  });

  it('gets past a packet that never comes whole', async () => {
    const inside = toHex(dives[1].subarray(150, 158));
    const fault = (answer: Uint8Array) =>
      toHex(answer).includes(inside) ? mishaps.changed()(answer) : [{ data: answer }];
    const outcome = await downloadFrom(model, emulator, {}, { fault });
    expect([outcome.data, outcome.error?.message]).toEqual([[data[0], data[2]], expect.stringContaining('1 gap')]);
  });
});

describe('a profile', () => {
  /** A nitrox dive with depths alone, and these events after the second of its three samples. */
  function parsedWith(events: number[], changes: Values = {}) {
    const header = put(new Uint8Array(0x3a), { 0x11: [9, 30, 0, ...le16(2024), 5, 1, 10, 1], 0x21: 32 });
    const profile = bytes(le16(100), le16(200), events, [1, 2, 0, 9, 0], le16(300));
    return parse({
      family: 'd9',
      model: 0x0e,
      data: put(bytes(header, [1, 0, 0x64, 1, 0x18], [1, 0, 0, 2, 0], profile), changes),
    });
  }

  it('passes an unknown alarm on', () => {
    expect(parsedWith([3, 0x97, 4]).samples[1].events).toEqual([
      { type: 'unknown', value: 0x17, phase: 'end', delay: 4 },
    ]);
  });

  it.each([
    ['no sample interval', [], { 0x18: 0 }, 'no sample interval', []],
    ['an impossible list of channels', [], { 0x3a: 9 }, '9 channels', []],
    ['an unknown mode', [], { 0x19: 9 }, 'dive mode 9', [1, 2, 3]],
    ['an unknown kind of event', [7], {}, 'event 0x7', [1, 2, 3]],
    ['a switch to an unknown gas', [5, 50, 0], {}, 'switches to a gas', [1, 2, 3]],
    ['events out of place', [1, 7, 0, 1, 0], {}, 'from 10 s on', [1]],
    ['a cut event', [2, 0, 0], { 0x4b: [2, 0, 0, 2, 0, 0, 4] }, 'from 10 s on', [1]],
    ['no channel that is ever written', [], { 0x3d: 0 }, 'No channel', []],
    ['an unknown channel', [], { 0x3c: 0x70 }, 'channel 0x70', []],
  ])('with %s gives what can be read, and a warning', (_, events, changes, warning, depths) => {
    const { samples, warnings } = parsedWith(events, changes);
    expect([samples.map(({ depth }) => depth), warnings]).toEqual([depths, [expect.stringContaining(warning)]]);
  });
});

it("a DX's switch from a diluent to another gas is a bailout", () => {
  const header = put(new Uint8Array(0xc1 + 66), { 0x17: [...le16(2024), 5, 1, 9, 30], 0x21: [5, 10], 0x31: 0x80 });
  for (let gas = 0; gas < 11; gas++) header[0xc2 + 6 * gas] = 21;
  const switchAt = (sample: number, gas: number) => bytes(le16(100), [6, gas, 0, 21, 13, 0], [1, sample, 0, 1, 0]);
  const data = bytes(header, [1, 0, 0x64, 1, 0x18], [1, 0, 0, 2, 0], le16(100), switchAt(2, 0), switchAt(3, 0x80));
  const { samples } = parse({ family: 'd9', model: findModel('Suunto DX').number, data });
  expect(samples.map(({ mode }) => mode)).toEqual([undefined, 'open-circuit', 'closed-circuit']);
});
