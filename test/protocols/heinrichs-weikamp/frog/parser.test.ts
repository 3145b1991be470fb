import { expect, it } from 'vitest';
import { parse } from '../../../../src/index.js';
import { bytes, fromHex } from '../../../../src/streams/index.js';
import { le16, put } from '../../../support/building.js';

/** Its addresses span two samples and the end marker. */
const header = put(new Uint8Array(256), {
  0: [0xfa, 0xfa, 0, 0, 0, 14, 0, 0, 0x22, 5, 1, 24, 9, 30],
  21: [...le16(1000), ...le16(91), 21, 0, 21, 0, 21, 0],
  31: [1, 1, 20, ...le16(3950), 10],
  52: le16(321),
  254: [0xfb, 0xfb],
});
const parsedWith = (profile: string) => parse({ family: 'frog', model: 0, data: bytes(header, fromHex(profile)) });

it('reads the number, the desaturation time, the battery and the firmware', () => {
  expect(parsedWith('640000640000FDFD')).toMatchObject({
    number: 321,
    desaturationTime: 5460,
    batteries: [{ endVoltage: 3.95 }],
    firmware: '1.20',
  });
});

it('warns of a profile that is not as long as its addresses say', () => {
  expect(parsedWith('640000640000FDFD').warnings).toBeUndefined();
  expect(parsedWith('640000FDFD').warnings).toEqual([expect.stringContaining('5 bytes, but its header declares 8')]);
});
