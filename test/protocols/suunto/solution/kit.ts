import { findModel } from '../../../../src/index.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { solutionDive } from './builder.js';

const model = findModel('Suunto Solution');
const exempt = { 'skips-held': 'It can only send its whole memory' };

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  sendsWholeMemory: true,
  hasNoFingerprint: true,
  habitLog: { count: 4, samples: 30 },
  build: (dice, { count, samples = 8 }) =>
    range(count)
      .map((index) => solutionDive(dice, index, samples))
      .reverse(),
  cases: [
    { name: 'download', model, count: 3, isVariant: true, exempt },
    { name: 'wrapped', model, count: 12, options: { ringOffset: 0.7, serial: 987_654 } },
    { name: 'short-dives', model, count: 18, samples: 3 },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 30, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
  ],
} satisfies Kit;
