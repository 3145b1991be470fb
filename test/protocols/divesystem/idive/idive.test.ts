import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findModel, listDives, parse, timesync } from '../../../../src/index.js';
import { frame } from '../../../../src/protocols/divesystem/idive/protocol.js';
import { bytes, toHex } from '../../../../src/streams/index.js';
import { emulate, faultsAt, habits, mishaps } from '../../../../src/testing/index.js';
import { eventsAre } from '../../../support/backend-marbles.js';
import { le16, le32, put, type Values } from '../../../support/building.js';
import { expectedOf } from '../../../support/fixtures.js';
import { NEW_TIME } from '../../../support/kit.js';
import { sampleDevice } from '../../../support/kits.js';
import { seenAsReference } from '../../../support/reference-view.js';
import { describeRealData, realPath } from '../../../support/real-data.js';
import { bench, downloadFrom, outcomeOf, writesIn } from '../../../support/running.js';
import kit from './kit.js';

const { model, emulator, data } = sampleDevice('idive', 'apos-4');
/** The numbers of the answers that hold these. */
const [IDENTITY, RANGE, FIRST_HEADER, FIRST_RECORDS] = [0, 1, 2, 3];

const parsed = (dive: Uint8Array) => parse({ family: 'idive', model: 0x102, data: dive });

/** A dive of records that are 10 s apart and zero but for the values given. */
function diveWith(records: Values[], header: Values = {}) {
  const plain = { 1: le16(records.length), 7: le32(86_400), 42: le32(50_211_016), 48: 30 };
  const profile = records.map((values, index) =>
    put(new Uint8Array(64), { 2: le32(10 * (index + 1)), 10: 21, ...values }),
  );
  return parsed(bytes(put(new Uint8Array(54), { ...plain, ...header }), ...profile));
}

/** Puts other data in an answer, with a good checksum. */
const rewritten = (change: (data: Uint8Array) => Uint8Array) => (answer: Uint8Array) => [
  { data: frame(bytes(answer[2], change(answer.subarray(3, -3)), 0x06)) },
];
const commandsIn = (lines: string[]) => writesIn(lines).map((write) => write.slice(4, -4));

it(
  'emits its events at the times of the trace',
  eventsAre('iX3M GPS Deep', 'apos-4', 'p 303ms (iv) 62ms 1 63ms 2 63ms (f3)', '498ms |'),
);

describe('types of record', () => {
  it.each([0x8006, 0x800e])('records of the type %i are samples', (type) => {
    const [dive] = sampleDevice('idive', 'apos-4').dives;
    for (let offset = 54; offset < dive.length; offset += 64) dive.set(le16(type), offset + 52);
    const { samples, duration, maxDepth } = expectedOf('idive')['apos-4'].dives[0].values as any;
    const profile = samples.map(({ time, depth, temperature }) => ({ time, depth, temperature }));
    expect(parsed(dive)).toMatchObject({ duration, maxDepth, samples: profile });
  });

  it('such a sample keeps its pressure, unless that is of a 300 bar transmitter', () => {
    const type = le16(0x800e);
    const { samples, warnings } = diveWith([
      { 47: 0x01, 49: 200, 52: type },
      { 47: 0x22, 49: 140, 52: type },
    ]);
    expect(samples.map(({ pressures }) => pressures)).toEqual([[{ tank: 0, pressure: 200 }], undefined]);
    expect(warnings).toEqual([expect.stringContaining('300 bar transmitter are left out')]);
  });

  it('a record of an unknown type is passed over with a warning', () => {
    const { samples, warnings } = diveWith([{}, { 52: le16(7) }, {}]);
    expect(samples.map(({ time }) => time)).toEqual([10, 30]);
    expect(warnings).toEqual(['Records of the unknown type 0x7 were passed over']);
  });
});

describe('the parser', () => {
  it.each([5, 10, 99_999])('leaves out just the sample whose time is %i s between 10 and 30', (time) => {
    const { samples, warnings } = diveWith([{ 2: le32(2) }, { 2: le32(10) }, { 2: le32(time) }, { 2: le32(30) }]);
    expect([samples.length, samples.at(-1)!.time]).toEqual([3, 30]);
    expect(warnings).toEqual([expect.stringMatching(/^The sample at offset (118|182) is left out/)]);
  });

  it('gives the moment of a dive whose time zone is not known', () => {
    expect(diveWith([{}], { 48: 200 })).toMatchObject({
      start: { instant: '2008-01-02T00:00:00Z' },
      warnings: ['The time zone 100 is not known'],
    });
  });

  it('reads on past an unknown mode and algorithm', () => {
    const { mode, decoModel, samples, warnings } = diveWith([{ 14: 9, 18: 8 }]);
    expect([mode, decoModel, samples.length]).toEqual([undefined, undefined, 1]);
    expect(warnings).toEqual(['The dive mode 8 is not known', 'The decompression model 9 is not known']);
  });

  it('makes up no time for a stop that was recorded before APOS 4', () => {
    const [{ deco, timeToSurface }] = diveWith([{ 21: le16(30), 23: le16(300) }], { 42: le32(30_305_000) }).samples;
    expect([deco, timeToSurface]).toStrictEqual([{ type: 'deco-stop', depth: 3 }, 300]);
  });

  it('takes any number of gases', () => {
    const percents = [21, 22, 23, 24, 25, 26, 27, 28, 29];
    const { gases } = diveWith(percents.map((percent) => ({ 10: percent })));
    expect(gases.map(({ oxygen }) => oxygen)).toEqual(percents.map((percent) => percent / 100));
  });

  it('takes a position of zeros for none', () => {
    const [none, some] = [{ 52: 1 }, { 44: le32(123_000_000), 48: le32(456_000_000), 52: 1 }];
    expect(diveWith([none, {}]).location).toBeUndefined();
    expect(diveWith([none, some, {}]).location).toMatchObject({ latitude: 45.6, longitude: 12.3 });
  });

  it('reads an unknown model as the one before it', () => {
    const { values } = expectedOf('idive')['positions'].dives[2];
    const dive = parse({ family: 'idive', model: 0x105, data: sampleDevice('idive', 'positions').dives[2] });
    kit.mend(values);
    expect(seenAsReference(dive, values)).toEqual(values);
  });
});

describe('recorded values', () => {
  const depth = (metres: number) => ({ 6: le16(10 * metres) });
  const fix = (latitude: number) => ({ 48: le32(latitude * 1e7), 52: 1 });

  it('a sample with tank bits has a ninth bit of pressure', () => {
    const { samples, tanks } = diveWith(
      [32, 0].map((low) => ({ 49: low, 52: le16(0x8023) })).concat({ 49: 255, 52: le16(0x8003) }),
    );
    expect([samples.map(({ pressures }) => pressures![0].pressure), tanks[0].beginPressure]).toEqual([
      [288, 256, 255],
      288,
    ]);
  });

  it('the end pressure is the last under water', () => {
    const { tanks } = diveWith([{ ...depth(9), 49: 200 }, { ...depth(1), 49: 90 }, { 49: 2 }]);
    expect(tanks).toMatchObject([{ beginPressure: 200, endPressure: 90 }]);
  });

  it('an unlimited no-stop time is absent', () => {
    expect(diveWith([{ 25: le16(0x7fff) }]).samples[0].deco).toBeUndefined();
    expect(diveWith([{ 23: le16(0xffff) }], { 42: le32(30_305_000) }).samples[0].deco).toBeUndefined();
    expect(diveWith([{ 21: le16(30) }, { 25: le16(0x7fff) }]).samples[1].deco).toStrictEqual({ type: 'no-stop' });
  });

  it('the depths and the interval are those of the header', () => {
    expect(diveWith([{ ...depth(8), 27: 12 }], { 13: le32(3600), 21: le16(891), 49: le16(465) })).toMatchObject({
      surfaceInterval: 3600,
      maxDepth: 8.91,
      averageDepth: 4.65,
      otu: 12,
      firmware: '5.2.11',
    });
  });

  it('a fix is the exit only if the diver stays up after it', () => {
    const dive = diveWith([fix(12), depth(20), fix(13), depth(1)]);
    expect([dive.location!.latitude, dive.exitLocation!.latitude]).toEqual([12, 13]);
    expect(dive.samples.map(({ location }) => location!.latitude)).toEqual([12, 13]);
    expect(diveWith([depth(20), fix(13)]).exitLocation!.latitude).toBe(13);
    expect(diveWith([depth(20), fix(13), depth(10)]).exitLocation).toBeUndefined();
  });

  it('a bailout and the return to the loop are marked', () => {
    const { samples } = diveWith([2, 0, 0, 2].map((mode) => ({ 18: mode })));
    expect(samples.map(({ mode }) => mode)).toEqual([undefined, 'open-circuit', undefined, 'closed-circuit']);
  });

  it('lost bytes cost the samples from there on, and the duration', () => {
    const [whole] = sampleDevice('idive', 'apos-4').dives;
    const { samples, maxDepth } = parsed(whole);
    const holed = bytes(whole.subarray(0, 54 + 3 * 64 + 9), whole.subarray(54 + 3 * 64 + 20));
    for (const dive of [parsed(holed), parsed(whole.subarray(0, 54 + 3 * 64 + 9))]) {
      expect([dive.samples, dive.maxDepth, dive.duration]).toEqual([samples.slice(0, 3), maxDepth, undefined]);
      expect(dive.warnings![0]).toContain('only the first 3 are read');
    }
  });
});

describeRealData('a real Ratio dive', () => {
  it('has the values that ratio-dumper reads', () => {
    const real = new Uint8Array(readFileSync(realPath('cases/values/ratio-header.bin')));
    const dive = parse({ family: 'idive', model: 100, data: real });
    expect(dive).toMatchObject({
      maxDepth: 8.91,
      averageDepth: 4.65,
      firmware: '4.1.26',
      batteries: [{ beginVoltage: 3.82, endVoltage: 3.8 }],
    });
    expect([dive.surfaceInterval, dive.warnings]).toEqual([undefined, undefined]);
  });
});

describe('a download', () => {
  it('selects the dive again before it repeats a request for records', async () => {
    const fault = faultsAt({ [FIRST_RECORDS + 1]: mishaps.lost() });
    const { lines } = await downloadFrom(model, emulator, {}, { fault });
    expect(commandsIn(lines).slice(FIRST_HEADER, 7)).toEqual(['790300', '7A0100', '7A0400', '790300', '7A0400']);
  });

  it('does not take a doubled answer for the next one when that is lost', async () => {
    const fault = faultsAt({ [FIRST_RECORDS]: mishaps.doubled(), [FIRST_RECORDS + 1]: mishaps.lost() });
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
  });

  it('delivers records that truly are equal, at the cost of one more reading', async () => {
    const [dive] = sampleDevice('idive', 'apos-4', { samples: 30 }).dives;
    const plain = await downloadFrom(model, emulate(model, { dives: [dive] }));
    const equal = await downloadFrom(model, emulate(model, { dives: [dive.fill(0, 54)] }));
    expect([equal.data, equal.answers.length]).toEqual([[toHex(dive)], plain.answers.length + 1]);
  });

  it('passes over a spare byte behind each answer, and asks for nothing twice', async () => {
    const plain = await downloadFrom(model, emulator);
    const odd = await downloadFrom(model, habits.spareBehind()(emulator), {}, { latency: 16 });
    expect([odd.data, odd.error, writesIn(odd.lines)]).toEqual([data, undefined, writesIn(plain.lines)]);
  });

  it('asks again after a refusal that gives no reason', async () => {
    const fault = faultsAt({ [RANGE]: () => [{ data: frame(bytes(0x78, 0, 0x15)) }] });
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({ data, error: undefined });
  });

  it('delivers a dive whose clock was at zero, and those before it', async () => {
    const { dives } = sampleDevice('idive', 'apos-4');
    dives[0].fill(0, 7, 11);
    const outcome = await downloadFrom(model, emulate(model, { dives }));
    expect([outcome.data, outcome.dives[0].dive!.start]).toEqual([dives.map(toHex), undefined]);
  });

  it('delivers the other dives when the records of one are refused, and warns', async () => {
    const fault = faultsAt({ [FIRST_RECORDS]: () => [{ data: frame(bytes(0x7a, 0x5f, 0x15)) }] });
    expect(await downloadFrom(model, emulator, {}, { fault })).toMatchObject({
      data: data.slice(1),
      error: undefined,
      warnings: [{ code: 'skipped', message: expect.stringMatching(/will not give dive 3.*unreadable/) }],
    });
  });

  it('goes on after a longer identity or header', async () => {
    const longer = rewritten((answer) => bytes(answer, 1, 2));
    const outcome = await downloadFrom(
      model,
      emulator,
      {},
      { fault: faultsAt({ [IDENTITY]: longer, [FIRST_HEADER]: longer }) },
    );
    expect([outcome.data, outcome.warnings.map(({ code }) => code)]).toEqual([
      data,
      ['unknown-device', 'unknown-device'],
    ]);
  });

  it('refuses dive numbers that run backwards', async () => {
    const fault = faultsAt({ [RANGE]: rewritten(() => bytes(le16(9), le16(3))) });
    expect((await downloadFrom(model, emulator, {}, { fault })).error?.code).toBe('data-format');
  });

  it('gives up on a device that is always busy', async () => {
    const { error } = await downloadFrom(model, emulate(model, { busyEvery: 1 }));
    expect(error).toMatchObject({ code: 'protocol', message: expect.stringContaining('busy') });
  });

  it('says so when the model is of the other generation', async () => {
    const { error } = await downloadFrom(findModel('Orca'), emulator);
    expect(error).toMatchObject({ code: 'unsupported', hint: expect.stringContaining('Check the model') });
  });
});

it.each([
  ['Orca', NEW_TIME, 'unsupported'],
  ['ATOM', { time: new Date('2007-12-31T00:00:00Z'), timeZone: 'UTC' }, 'invalid-argument'],
  ['ATOM', { time: new Date('2026-07-01T00:00:00Z'), timeZone: 'America/St_Johns' }, 'invalid-argument'],
])('sends the %s no time that it cannot take', async (name, options, code) => {
  const { transport, lines } = bench(emulate(findModel(name)));
  const { error } = await outcomeOf(timesync(findModel(name), transport, options));
  expect([error?.code, writesIn(lines)]).toEqual([code, []]);
});

it('knows its Bluetooth names', () => {
  const names = ['DS123456', 'ix5m0042', 'RATIO-12345', 'RATIO-', 'DSLR', 'RATIO-12 LE'];
  expect(names.filter((name) => model.advertises!.test(name))).toEqual(names.slice(0, 4));
});

it.each(['apos-4', 'apos-3', 'first-generation'])(
  'lists each dive with the start that it parses to: %s',
  async (variant) => {
    const device = sampleDevice('idive', variant);
    const listed = await listDives(device.model, bench(device.emulator).transport);
    const { dives: fetched } = await downloadFrom(device.model, device.emulator);
    expect(listed.map(({ start }) => start ?? 'none')).toEqual(fetched.map(({ dive }) => dive!.start));
  },
);
