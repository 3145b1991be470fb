import { findModel } from '../../../../src/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { sp2Dive } from './builder.js';

const model = findModel('Sporasub SP2');

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  hasUnlabelledAnswers: true,
  build: (dice, { count, samples = 10 }) =>
    range(count)
      .map((index) => sp2Dive(dice, startOf(dice, index), samples + dice.int(0, 8)))
      .reverse(),
  cases: [
    { name: 'download', model, count: 3, samples: 30, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'many', model, count: 40, samples: 0, options: { serial: 0xfedc } },
    { name: 'full', model, count: 12, samples: 1500, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x71, size: 100 } },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
  ],
} satisfies Kit;
