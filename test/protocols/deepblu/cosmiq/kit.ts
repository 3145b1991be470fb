import { findModel } from '../../../../src/index.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { cosmiqDive } from './builder.js';

const model = findModel('Cosmiq+');

export default {
  realData: 'none',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: false,
  build: (dice, { count, samples = 9, traits }) =>
    range(count)
      .map((index) =>
        cosmiqDive(dice, {
          index,
          activity: 2 + (index % 3),
          samples: samples && samples + (index % 3),
          erased: (traits?.erased as number) ?? 0,
        }),
      )
      .reverse(),
  cases: [
    { name: 'lines', model, count: 3, isVariant: true },
    { name: 'modes', model, count: 9, samples: 80, options: { firmware: 0xd7, serial: 0xfedcba98 } },
    { name: 'short-dives', model, count: 12, samples: 2 },
    { name: 'erased-end', model, count: 3, traits: { erased: 7 } },
    { name: 'erased-profile', model, count: 3, samples: 0, traits: { erased: 12 } },
    { name: 'no-profile', model, count: 3, samples: 0 },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 260, overflows: true },
    { name: 'timesync', model, count: 0, operation: 'timesync', isVariant: true },
  ],
} satisfies Kit;
