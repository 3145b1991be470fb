import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { findModel, parse } from '../../../../src/index.js';
import { bytes } from '../../../../src/streams/index.js';
import { be16, le16, le32, put, range, type Values } from '../../../support/building.js';
import { corpusDives, describeRealData, realPath } from '../../../support/real-data.js';

/** A dive of 30 minutes to 18 m of fresh water. */
function parsed(name: string, headerSize: number, header: Values, profile: number[] = []) {
  const data = bytes(put(new Uint8Array(headerSize), { 22: le16(1800), 26: le16(30), ...header }), profile);
  put(data, { 0: [0xa5, 0xa5, 0x5a, 0x5a, ...le32(data.length)] });
  return parse({ family: 'smart', model: findModel(name).number, data });
}

const depth = (millibar: number) => [0xf1, ...be16(millibar / 2)];
const bearing = (degrees: number) => [0xf8, ...be16(degrees)];

it('a bearing of FFFF is none', () => {
  const { samples } = parsed('G2', 84, {}, [bearing(270), depth(1000), bearing(0xffff), depth(1100)].flat());
  expect(samples.map((sample) => sample.bearing)).toEqual([270, undefined]);
});

it('warns of a profile that is twice as long as its dive', () => {
  const profile = [...depth(1000), ...range(900).flatMap(() => depth(2800))];
  expect(parsed('Luna 2.0', 84, {}, profile).warnings).toContainEqual(expect.stringMatching(/3596 s under.*1800 s/));
});

it.each([
  ['Smart Pro', 92, { 26: le16(95) }, undefined],
  ['Smart Com', 100, { 26: le16(95) }, undefined],
  ['Smart Z', 132, { 24: le16(95) }, undefined],
  ['Aladin Tec', 108, { 24: le16(30), 34: le16(95) }, undefined],
  ['Aladin Tec 2G', 116, { 24: le16(1250), 40: le16(95) }, 12.5],
  ['Galileo Sol', 152, { 24: le16(1250), 38: le16(95) }, 12.5],
  ['G2', 84, { 24: le16(1250), 38: le16(95) }, 12.5],
])('reads the surface interval of a %s, and any mean depth', (name, size, header, mean) => {
  const { surfaceInterval, averageDepth } = parsed(name, size, header);
  expect([surfaceInterval, averageDepth]).toEqual([5700, mean]);
});

it('a first dive has no surface interval', () => expect(parsed('G2', 84, {})).not.toHaveProperty('surfaceInterval'));

describeRealData('real Aladin Sport Matrix dives', () => {
  it('have the mean depth of their samples, and no bearing', () => {
    const entries = corpusDives().filter(({ family, model }) => family === 'smart' && model === 23);
    expect(entries).toHaveLength(14);
    for (const { file, family, model } of entries) {
      const data = new Uint8Array(readFileSync(realPath(`corpus/${file}`)));
      const { samples, averageDepth } = parse({ family, model, data });
      const depths = samples.map((sample) => sample.depth!).filter((metres) => metres > 0.8);
      expect(averageDepth).toBeCloseTo(depths.reduce((sum, metres) => sum + metres) / depths.length, 1);
      expect(samples.filter((sample) => sample.bearing! > 360)).toEqual([]);
    }
  });
});
