import { describe, expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { be16, be32, put, range, type Values } from '../../../support/building.js';
import { sampleDevice } from '../../../support/kits.js';

const [START, BAR_PER_PSI] = [1_780_000_000, 0.0689475729];
const [ON_LOOP, BAILED_OUT] = [{ 12: 0 }, { 12: 0x10 }];
const CLOSED_CIRCUIT = { 0x14: { 1: 0 } };
const DEFAULTS: Record<number, Values> = {
  0x10: { 12: be32(START), 20: 21, 25: 21 },
  0x11: { 16: be16(1013) },
  0x14: { 1: 1, 16: 17 },
  0x15: { 23: be16(10_000) },
  0x20: { 4: be16(100), 7: be16(60) },
};

const record = (type: number, ...values: (Values | undefined)[]) =>
  values.reduce<Uint8Array>((data, each = {}) => put(data, each), put(new Uint8Array(32), { 0: type }));

/** A dive at 10 m on open circuit, but for what is given by sample and by type of record. */
function diveWith(samples: Values[], records: Record<number, Values> = {}, more: Uint8Array[] = []) {
  const ten = (first: number) => range(10).map((at) => record(first + at, DEFAULTS[first + at], records[first + at]));
  const profile = samples.map((values) => record(1, { 1: be16(100), 8: 21, 10: 30, 12: 0x10 }, values));
  return joinBytes([...ten(0x10), ...more, ...profile, ...ten(0x20)]);
}
const parsed = (data: Uint8Array) => parse({ family: 'petrel', model: 10, data });
const read = (...parts: Parameters<typeof diveWith>) => parsed(diveWith(...parts));

it('gives the number, the surface interval, the firmware, the battery, the CNS and the scrubber', () => {
  const dive = read([{}], {
    0x10: { 2: be16(386), 6: be16(90), 9: 15, 10: be16(3), 19: 0xa3 },
    0x16: { 1: [...be16(10_800), ...be16(9000)] },
    0x20: { 9: 14, 10: be16(140) },
    0x26: { 3: be16(5400) },
  });
  expect(dive).toMatchObject({
    number: 386,
    surfaceInterval: 5400,
    firmware: '103',
    batteries: [{ beginVoltage: 1.5, endVoltage: 1.4 }],
    beginCns: 0.03,
    endCns: 1.4,
    scrubber: { lifetime: 10_800, timeLeft: 5400 },
  });
});

it.each([0, 0xff])('fields that are filled with %d are absent', (byte) => {
  const word = [byte, byte];
  const dive = read([{ 11: byte, 17: word, 30: word }], {
    0x10: { 2: word, 6: word, 8: 1, 9: byte, 19: byte },
    0x16: { 1: word },
    0x20: { 9: byte },
    0x29: { 16: byte },
  });
  for (const name of ['number', 'surfaceInterval', 'firmware', 'batteries', 'scrubber', 'exitLocation'])
    expect(dive).not.toHaveProperty(name);
  for (const name of ['batteryVoltage', 'batteryCharge', 'pressureConsumption'])
    expect(dive.samples[0]).not.toHaveProperty(name);
});

it('an end pressure is the last reading under water', () => {
  const { tanks } = read([{ 28: be16(1500) }, { 28: be16(1000) }, { 1: be16(0), 28: be16(15) }]);
  expect(tanks[0].beginPressure).toBeCloseTo(3000 * BAR_PER_PSI);
  expect(tanks[0].endPressure).toBeCloseTo(2000 * BAR_PER_PSI);
});

it.each([
  ['normal', [0, 0]],
  ['low', [0, 2, 0]],
  ['critical', [2, 1, 2]],
])("a transmitter's battery is %s after the codes %j", (state, codes) => {
  expect(read(codes.map((code) => ({ 20: be16((code << 12) | 1000) }))).tanks[0].battery).toEqual({ state });
});

it('the exit has a position of its own, with or without one of the entry', () => {
  const fix = (latitude: number, longitude: number) => ({ 16: 3, 21: [...be32(latitude), ...be32(longitude)] });
  const exit = { 0x29: fix(1_235_790, -4_565_430) };
  const exitLocation = { latitude: 12.3579, longitude: -45.6543 };
  expect(read([{}], { 0x19: fix(100_000, 200_000), ...exit })).toMatchObject({
    location: { latitude: 1, longitude: 2 },
    exitLocation,
  });
  const dive = read([{}], exit);
  expect([dive.location, dive.exitLocation]).toEqual([undefined, exitLocation]);
});

it("cells with the factory's calibration give millivolts and no pressure, also when dead or after a bailout", () => {
  const cells = { 13: 57, 15: [61, 0] };
  const { samples } = read(
    [ON_LOOP, BAILED_OUT, { 12: 0x02 }].map((status) => ({ ...cells, ...status })),
    { ...CLOSED_CIRCUIT, 0x13: { 6: [7, ...range(3).flatMap(() => be16(2100))] } },
  );
  const expected = [57, 61, 0].map((millivolts, sensor) => ({ sensor, millivolts }));
  expect(samples.map(({ cells }) => cells)).toEqual([expected, expected, undefined]);
  expect(samples.filter(({ sensors }) => sensors)).toEqual([]);
});

it('samples name a bailout and the return to the loop, and a gauge has neither', () => {
  const modesIn = (...parts: Parameters<typeof diveWith>) => read(...parts).samples.map(({ mode }) => mode ?? '');
  expect(modesIn([ON_LOOP, BAILED_OUT, BAILED_OUT, ON_LOOP], CLOSED_CIRCUIT)).toEqual([
    '',
    'open-circuit',
    '',
    'closed-circuit',
  ]);
  expect(modesIn([{}, {}], { 0x14: { 1: 2 } })).toEqual(['', '']);
});

it('a no-stop time of 0 is none in the first sample only', () => {
  expect(read([{ 10: 0 }, { 10: 0 }]).samples.map(({ deco }) => deco)).toStrictEqual([
    { type: 'no-stop' },
    { type: 'no-stop', time: 0 },
  ]);
});

it('a DCIEM dive has no GF99', () => {
  const gf99 = (model: number) => read([{ 25: 6 }], { 0x12: { 18: model } }).samples[0].gradientFactor;
  expect([gf99(0), gf99(3)]).toEqual([6, undefined]);
});

it("gives a sample's battery, and its consumption in an imperial log", () => {
  const sampleIn = (units: number) =>
    read([{ 11: 94, 17: be16(152), 30: be16(2500) }], { 0x10: { 8: units } }).samples[0];
  expect(sampleIn(1)).toMatchObject({ batteryVoltage: 1.52, batteryCharge: 0.94 });
  expect(sampleIn(1).pressureConsumption).toBeCloseTo(25 * BAR_PER_PSI);
  expect(sampleIn(0)).not.toHaveProperty('pressureConsumption');
});

it('the tissues are those of the snapshot at the start', () => {
  const loads = range(32).map((index) => (index + 1) / 32);
  const snapshot = (time: number, values: number[]) =>
    range(6).map((at) =>
      record(
        0x70 + at,
        { 4: new Uint8Array(Float32Array.from(values.slice(7 * at, 7 * at + 7)).buffer) },
        at === 5 ? { 28: be32(time) } : {},
      ),
    );
  const later = snapshot(START + 240, range(32));
  expect(read([{}], {}, [...snapshot(START + 6, loads), ...later]).beginTissues).toEqual({
    nitrogen: loads.slice(0, 16),
    helium: loads.slice(16),
  });
  expect(read([{}], {}, later)).not.toHaveProperty('beginTissues');
});

describe('damage', () => {
  const whole = diveWith(range(6).map((index) => ({ 1: be16(100 + index) })));
  const inFourthSample = 32 * 13 + 2;
  const noEnd = expect.stringContaining('end of the dive is missing');

  it.each([
    ['cut short', whole.subarray(0, inFourthSample)],
    ['with bytes lost', joinBytes([whole.subarray(0, inFourthSample), whole.subarray(inFourthSample + 3)])],
  ])('a dive %s keeps its start and the samples before that', (_, data) => {
    const { start, duration, samples, warnings } = parsed(data);
    expect([start, duration, warnings]).toEqual([parsed(whole).start, undefined, [noEnd]]);
    expect(samples.map(({ depth }) => depth)).toEqual([10, 10.1, 10.2]);
  });

  it('a dive without its settings is refused', () => {
    expect(() => parsed(whole.subarray(32))).toThrow('lacks the opening record 0');
  });

  it('a legacy dive takes no duration from a sample, and tells of lost bytes', () => {
    const [dive] = sampleDevice('petrel', 'legacy', { count: 1 }).dives;
    const cut = parsed(dive.subarray(0, 128 + 32 * 9));
    expect([cut.duration, cut.samples.length]).toEqual([undefined, 9]);
    expect(cut.warnings).toContainEqual(noEnd);
    const { warnings } = parsed(joinBytes([dive.subarray(0, 200), dive.subarray(203)]));
    expect(warnings).toContainEqual(expect.stringContaining('lost or gained bytes'));
  });
});
