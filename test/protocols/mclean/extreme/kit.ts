import { findModel } from '../../../../src/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { extremeDive } from './builder.js';

const model = findModel('McLean Extreme');
const exempt = { 'skips-held': 'There is no index, and a dive comes whole once it is asked for.' };

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  alwaysDated:
    'The start is a count of seconds, and the fingerprint. Only 0 is no date, and the reference stops there.',
  build: (dice, { count, samples = 24, traits }) =>
    range(count)
      .map((index) =>
        extremeDive(dice, {
          start: startOf(dice, index),
          mode: index % 4,
          water: index % 3,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'by-cable', model, count: 3, options: { profileFrameSize: 40 }, isVariant: true, exempt },
    { name: 'over-ble', model, count: 3, samples: 130, options: { transport: 'ble' }, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'every-mode', model, count: 12, options: { serial: 0xfedcba98 } },
    { name: 'long-dive', model, count: 1, samples: 700, options: { profileFrameSize: 2400 } },
    { name: 'no-samples', model, count: 2, traits: { samples: 0 } },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 310, samples: 1, overflows: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'timesync-over-ble', model, count: 0, operation: 'timesync', options: { transport: 'ble' } },
  ],
} satisfies Kit;
