import { findModel } from '../../../../src/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { mendFirstNoStopTime, MODES } from '../petrel/builder.js';
import { predatorDive } from './builder.js';

const model = findModel('Shearwater Predator');
/** The largest blocks halve the number of exchanges. */
const quick = { uploadBlockSize: 252 };

export default {
  realData: 'none',
  hasChecksum: false,
  sendsWholeMemory: true,
  alwaysDated: 'The start is a count of seconds. Only 0 is no date, and libdivecomputer stops at that fingerprint.',
  canDelete: false,
  mend: mendFirstNoStopTime,
  build: (dice, { count, samples = 10, traits }) =>
    range(count)
      .map((index) => {
        const plan = { model: 2, start: startOf(dice, index), version: 2 + (index % 5), mode: MODES[index % 4] };
        return predatorDive(dice, index + 1, { ...plan, samples: samples + dice.int(0, 3), ...traits });
      })
      .reverse(),
  cases: [
    {
      name: 'download',
      model,
      count: 3,
      options: quick,
      isVariant: true,
      exempt: { 'skips-held': 'It only sends its whole memory.' },
    },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, options: quick },
    { name: 'around-the-ring', model, count: 28, options: { ringOffset: 0.96 } },
    { name: 'full', model, count: 12, samples: 800, options: quick, overflows: true },
    { name: 'dump', model, count: 3, options: quick, operation: 'dump' },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
  ],
} satisfies Kit;
