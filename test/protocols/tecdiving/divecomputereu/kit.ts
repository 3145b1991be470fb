import { divecomputereu } from '../../../../src/protocols/tecdiving/divecomputereu/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { tecDive } from './builder.js';

const model = divecomputereu.defaultModel;

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  build: (dice, { count, samples = 14 }) =>
    range(count)
      .map((index) => tecDive(dice, startOf(dice, index), index + 1, samples))
      .reverse(),
  cases: [
    { name: 'plain', model, count: 3, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'over-bluetooth', model, count: 24, options: { transport: 'bluetooth', serial: 0x8765_4321 } },
    { name: 'one-whole-part', model, count: 1, samples: 1000 },
    { name: 'two-parts', model, count: 1, samples: 1001 },
    { name: 'no-samples', model, count: 1, samples: 0 },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 270, samples: 1, options: { capacity: 260 }, overflows: true },
  ],
} satisfies Kit;
