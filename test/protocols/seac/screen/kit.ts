import { screen } from '../../../../src/protocols/seac/screen/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Kit } from '../../../support/kit.js';
import { seacDive } from './builder.js';

const [, model, tablet] = screen.models;
const memory = new Dice('log').bytes(0x4000);
const operation = { address: 0x10010, size: 0x900 };

export default {
  realData: 'the timing of two BLE exchanges, and no dive',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: false,
  build: (dice, { count, samples = 34, traits }) =>
    range(count)
      .map((index) =>
        seacDive(dice, {
          number: 254 + index,
          start: startOf(dice, index),
          zone: count >= 42 ? index % 42 : dice.int(0, 41),
          mode: 1 + (index % 3),
          samples: samples + dice.int(0, 3),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'padded-reads', model, count: 3, options: { ringOffset: 0.998, paddingBlocks: 2 }, isVariant: true },
    { name: 'tablet-over-ble', model: tablet, count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'nothing-new', model, count: 2, stopAt: 0 },
    { name: 'empty', model, count: 0 },
    { name: 'every-time-zone', model, count: 42, samples: 2 },
    { name: 'overwritten', model: tablet, count: 26, samples: 1000, overflows: true, options: { ringOffset: 0.4 } },
    { name: 'dump', model, count: 0, options: { memory }, operation: 'dump' },
    { name: 'tablet-dump', model: tablet, count: 0, options: { memory }, operation: 'dump' },
    { name: 'read', model, count: 0, options: { memory }, operation, isVariant: true },
    { name: 'tablet-read', model: tablet, count: 0, options: { memory }, operation: { address: 0xa0001, size: 2100 } },
    ...screen.models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 3,
      samples: 8,
      options: { serial: 654_321, firmware: 0x01020304 },
    })),
  ],
} satisfies Kit;
