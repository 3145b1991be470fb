import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { bytes, fromHex } from '../../../../src/streams/index.js';
import { le16, put, type Values } from '../../../support/building.js';
import { corpusDives, describeRealData, realPath, realText } from '../../../support/real-data.js';

function parsedWith(profile: string, values: Values = {}) {
  const header = put(new Uint8Array(57), {
    0: [0xfa, 0xfa, 0x21, 5, 1, 24, 9, 30],
    15: [...le16(1000), ...le16(91), 21],
    31: [1, 2, 7, ...le16(4070), 10],
    44: 37,
    53: 1,
    55: [0xfb, 0xfb],
  });
  return parse({ family: 'ostc', model: 3, data: bytes(put(header, values), fromHex(profile)) });
}

it('reads the desaturation time, the battery, the firmware, and from 1.84 on the CNS', () => {
  expect(parsedWith('FDFD')).toMatchObject({
    desaturationTime: 5460,
    batteries: [{ endVoltage: 4.07 }],
    firmware: '2.07',
    endCns: 0.37,
  });
  expect(parsedWith('FDFD', { 32: [1, 80] }).endCns).toBeUndefined();
});

it('tells of a bailout, and of the return to the loop', () => {
  const { samples } = parsedWith('640000' + '640083802000' + '6400824082' + 'FDFD', { 51: 5 });
  expect(samples.map(({ mode }) => mode)).toEqual([undefined, 'open-circuit', 'closed-circuit']);
});

it('keeps the samples of a profile that breaks off', () => {
  const { samples, warnings } = parsedWith('640000' + 'C80000' + '640082');
  expect([samples.map(({ depth }) => depth), warnings]).toEqual([[1, 2], [expect.stringContaining('up to 20 s')]]);
});

describeRealData('the real dives', () => {
  it("have the battery, firmware and desaturation time of Subsurface's reading", () => {
    const strings = JSON.parse(realText('files/extra-fields/subsurface-strings.json'));
    const entries = corpusDives().filter(({ family, file }) => family === 'ostc' && file in strings);
    expect(entries).toHaveLength(53);
    for (const { file, family, model } of entries) {
      const dive = parse({ family, model, data: readFileSync(realPath(`corpus/${file}`)) });
      const [hours, minutes] = strings[file]['Desat time'].split(':').map(Number);
      expect([`${dive.batteries![0].endVoltage!.toFixed(2)}V`, dive.firmware, dive.desaturationTime], file).toEqual([
        strings[file]['Battery at end'],
        strings[file]['FW Version'],
        hours * 3600 + minutes * 60,
      ]);
    }
  });
});
