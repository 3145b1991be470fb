import { findModel } from '../../../../src/index.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { nitekDive } from './builder.js';

const model = findModel('NiTek Q');
const exempt = { 'skips-held': 'It can only send its whole memory' };

export default {
  realData: 'none',
  hasChecksum: false,
  hasUnlabelledAnswers: true,
  canDelete: false,
  sendsWholeMemory: true,
  build: (dice, { count, samples = 20 }) =>
    range(count)
      .map((index) => nitekDive(dice, index, samples))
      .reverse(),
  cases: [
    { name: 'download', model, count: 3, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 6, stopAt: 2 },
    { name: 'wrapped', model, count: 10, options: { ringOffset: 0.99, serial: 3_987_654_321 } },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 13, samples: 750, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
  ],
} satisfies Kit;
