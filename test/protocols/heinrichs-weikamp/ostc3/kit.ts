import { findModel } from '../../../../src/index.js';
import { ostc3 } from '../../../../src/protocols/heinrichs-weikamp/ostc3/index.js';
import { range, startOf } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';
import { slug, type Kit } from '../../../support/kit.js';
import { ostcDive } from './builder.js';

const [model, ostc4] = ['OSTC 3', 'OSTC 4'].map(findModel);
const ancient = { lacks: ['longHardware', 'shortHardware', 'compactIndex'] } as const;
const memory = new Dice('flash').bytes(0x4000);

export default {
  realData: 'pieces of traces, and no dive',
  hasChecksum: false,
  canDelete: true,
  build: (dice, { model: { number }, count, samples = 14, traits }) =>
    range(count)
      .map((index) => {
        const isFourth = number !== 0;
        const plan = {
          isFourth,
          start: startOf(dice, index),
          number: index + 1,
          mode: index % 5,
          version: index % 2 ? 0x23 : 0x24,
        };
        return ostcDive(dice, {
          ...plan,
          firmware: isFourth ? 0x0980 : 0x0314,
          samples: samples + dice.int(0, 5),
          ...traits,
        });
      })
      .reverse(),
  cases: [
    { name: 'compact-index', model, count: 3, options: { ringOffset: 0.995 }, isVariant: true },
    { name: 'full-index', model, count: 3, traits: { firmware: 0x0132 }, options: ancient, isVariant: true },
    { name: 'fourth-generation', model: ostc4, count: 3, options: { lacks: ['longHardware'] }, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'before-firmware-0-93', model, count: 2, traits: { firmware: 90 }, options: ancient },
    { name: 'over-ble', model, count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'all-slots-used', model, count: 270, samples: 3, overflows: true, options: { ringOffset: 0.3 } },
    { name: 'erased-and-emptied', model, count: 5, options: { deleted: [1], overwritten: [3, 4] } },
    { name: 'foreign-profiles', model, count: 2, traits: { profile: 'foreign' } },
    { name: 'empty-profiles', model, count: 2, traits: { profile: 'marker-only' } },
    { name: 'unwritten-ppo2-tech', model, count: 2, traits: { firmware: 0x0305, profile: 'unwritten-ppo2' } },
    { name: 'unwritten-ppo2-sport', model, count: 2, traits: { firmware: 0x0a3c, profile: 'unwritten-ppo2' } },
    { name: 'fine-pressures', model, count: 5, traits: { firmware: 0x0a2d } },
    { name: 'bad-deco', model: ostc4, count: 5, traits: { firmware: 0x080e } },
    { name: 'restarted-numbers', model: ostc4, count: 3, traits: { number: 0 } },
    { name: 'dump', model, count: 0, options: { memory }, operation: 'dump' },
    {
      name: 'read',
      model,
      count: 0,
      options: { memory },
      operation: { address: 0x1000, size: 0x2000 },
      isVariant: true,
    },
    ...ostc3.models.map((each) => ({ name: slug(each.name), model: each, count: 5, options: { serial: 54_321 } })),
  ],
} satisfies Kit;
