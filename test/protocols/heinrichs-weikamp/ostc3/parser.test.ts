import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { bytes, fromHex, littleEndian } from '../../../../src/streams/bytes/bytes.js';
import { le16, put, range, type Values } from '../../../support/building.js';
import { describeRealData, realPath } from '../../../support/real-data.js';

const OSTC4 = 0x43;
const floats = (...values: number[]) => Array.from(new Uint8Array(Float32Array.from(values).buffer));
const parsed = (data: Uint8Array, model = 0) => parse({ family: 'ostc3', model, data });

/** A dive of firmware 3.05 on air, with a sample every 10 s and one channel. */
function diveOf(samples: Uint8Array, values: Values = {}, channel = [0, 2, 0]) {
  const profile = bytes([0, 0, 0, 10, 1], channel, samples, [0xfd, 0xfd]);
  const header = put(new Uint8Array(256), {
    0: [0xfa, 0xfa],
    8: [0x24, ...littleEndian(profile.length + 3, 3), 24, 5, 1, 9, 30],
    24: le16(1000),
    28: range(5).flatMap((slot) => [21, 0, 0, Number(slot === 0)]),
    48: [3, 5],
    254: [0xfb, 0xfb],
  });
  return bytes(put(header, values), profile);
}
const ONE_SAMPLE = fromHex('640000');

describe('the header', () => {
  const nitrogen = range(16).map((index) => 2 - index / 16);
  const values = { 26: le16(740), 50: le16(4011), 53: le16(7), 59: 96, 71: le16(130), 80: le16(321) };

  it('tells of the diver and the device', () => {
    expect(parsed(diveOf(ONE_SAMPLE, { ...values, 99: floats(...nitrogen), 179: floats(0.25, 1e-38) }))).toMatchObject({
      number: 321,
      beginCns: 0.07,
      endCns: 1.3,
      desaturationTime: 44_400,
      endTissues: { nitrogen, helium: [0.25, ...range(15).map(() => 0)] },
      batteries: [{ endVoltage: 4.011, endCharge: 0.96 }],
      firmware: '3.05',
    });
  });

  it('of an OSTC 4 packs the firmware, and has no desaturation time and in older firmware no charge', () => {
    const dive = parsed(diveOf(ONE_SAMPLE, { ...values, 48: le16((1 << 11) | (6 << 6) | (2 << 1)), 59: 1 }), OSTC4);
    expect([dive.firmware, dive.desaturationTime, dive.batteries]).toEqual([
      '1.6.2',
      undefined,
      [{ endVoltage: 4.011 }],
    ]);
  });

  it('gives nothing for blank fields', () => {
    const blank = [0xff, 0xff];
    const dive = parsed(diveOf(ONE_SAMPLE, { 26: blank, 50: blank, 59: 0xff, 71: blank, 80: blank }));
    for (const name of ['desaturationTime', 'batteries', 'endCns', 'number', 'endTissues'])
      expect(dive).not.toHaveProperty(name);
  });
});

describe('the samples', () => {
  it('have the gradient factor, unless it is off the scale', () => {
    const { samples } = parsed(diveOf(fromHex('64000137' + '640001FF'), {}, [2, 1, 1]));
    expect(samples.map(({ gradientFactor }) => gradientFactor)).toEqual([55, undefined]);
  });

  it('have the millivolts of the cells that are there', () => {
    const [{ cells }] = parsed(diveOf(fromHex('640009' + '78F501' + '000000' + '000802'), {}, [3, 9, 1])).samples;
    expect(cells).toEqual([
      { sensor: 0, millivolts: 50.1 },
      { sensor: 2, millivolts: 52 },
    ]);
  });

  it("have the scrubber's time, which may be overrun", () => {
    const { samples } = parsed(diveOf(fromHex('64008480087820' + '6400848008FE4F'), {}), OSTC4);
    expect(samples.map(({ scrubberTime }) => scrubberTime)).toEqual([7200, -120]);
  });

  it('tell of a bailout and of the return to the loop, on a rebreather alone', () => {
    const [bailout, setpoint, diluent] = ['64008480012000', '6400824082', '6400822001'];
    const profile = fromHex(setpoint + bailout + bailout + setpoint + bailout + diluent);
    const modesIn = (mode: number) => parsed(diveOf(profile, { 82: mode })).samples.map((sample) => sample.mode);
    expect(modesIn(1)).toEqual([
      undefined,
      'open-circuit',
      undefined,
      'closed-circuit',
      'open-circuit',
      'closed-circuit',
    ]);
    expect(modesIn(0).filter(Boolean)).toEqual([]);
  });

  it('have no setpoint for the switch to the sensors', () => {
    expect(parsed(diveOf(fromHex('640000' + '64008240FF'), { 82: 1 }), OSTC4).samples[1]).toEqual({
      time: 20,
      depth: 1,
    });
  });

  it('have each fix, and one after the dive is the exit', () => {
    const fix = (latitude: number) => bytes(fromHex('00008A8004'), floats(7.5, latitude));
    const deep = fromHex('E80300');
    const [entry, exit] = [43.25, 43.5].map((latitude) => ({ latitude, longitude: 7.5 }));
    const dive = parsed(diveOf(bytes(fix(43.25), deep, fix(43.5))), OSTC4);
    expect([dive.location, dive.exitLocation]).toEqual([entry, exit]);
    expect(dive.samples.map(({ location }) => location)).toEqual([entry, undefined, exit]);
    expect(parsed(diveOf(bytes(fix(43.25), deep, fix(43.5), deep)), OSTC4).exitLocation).toBeUndefined();
  });
});

describe('damage', () => {
  const whole = diveOf(fromHex('640002C800'.repeat(4)), {}, [0, 2, 1]);

  it('that takes whole samples shows in the declared length', () => {
    expect(parsed(whole).warnings).toBeUndefined();
    expect(parsed(bytes(whole.subarray(0, -7), [0xfd, 0xfd])).warnings).toEqual([
      expect.stringContaining('25 bytes, but its header declares 30'),
    ]);
  });

  it('costs the samples that are read out of step, and the gases that they name', () => {
    const data = diveOf(fromHex('640002C800' + '808F86106363C80000' + '640000'), {}, [0, 2, 1]);
    const { samples, gases, warnings } = parsed(data);
    expect([samples.map(({ depth }) => depth), gases.length]).toEqual([[1], 1]);
    expect(warnings).toEqual([expect.stringContaining('kept only up to 10 s')]);
  });

  it('to the header as well leaves no dive', () => {
    expect(parsed(whole.subarray(0, -3)).samples).toHaveLength(3);
    expect(() => parsed(put(whole.slice(0, -3), { 254: 0 }))).toThrow(expect.objectContaining({ code: 'data-format' }));
  });
});

describeRealData("a real OSTC's dive", () => {
  const [holed, slipped] = ['hole', 'bytes-lost'].map(
    (name) => () => parsed(readFileSync(realPath(`cases/values/ostc-${name}.bin`))),
  );

  it('with a hole says how long it should be', () => {
    expect(holed().warnings).toContainEqual(expect.stringContaining('6547 bytes, but its header declares 12127'));
  });

  it('with bytes lost keeps its header, and the samples before them', () => {
    const { maxDepth, samples, warnings } = slipped();
    expect([maxDepth, samples.length]).toEqual([28.07, 194]);
    // The two copies of this dive have the same bytes for 192 samples.
    expect(samples.slice(0, 192)).toEqual(holed().samples.slice(0, 192));
    expect(samples.slice(192).map(({ depth }) => depth)).toEqual([4.01, 4.05]);
    expect(warnings).toContainEqual(expect.stringContaining('kept only up to 388 s'));
  });
});
