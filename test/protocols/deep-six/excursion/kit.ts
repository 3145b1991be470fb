import { excursion } from '../../../../src/protocols/deep-six/excursion/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { excursionDive } from './builder.js';

const [model] = excursion.models;

export default {
  realData: 'nothing',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: true,
  build: (dice, { count, samples = 30, traits }) =>
    range(count)
      .map((index) =>
        excursionDive(dice, {
          start: startOf(dice, index),
          number: index + 1,
          mode: index % 4,
          firmware: 'D01-6A',
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'linked-index', model, count: 3, isVariant: true },
    { name: 'numbered', model, count: 3, traits: { firmware: 'D01-5B' }, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'empty-numbered', model, count: 0, options: { firmware: 0x3542 } },
    { name: 'two-sample-sizes', model, count: 4, traits: { firmware: 'D01-4C' }, options: { firmware: 0x3443 } },
    { name: 'before-time-zones', model, count: 4, traits: { firmware: 'D01-5A' }, options: { firmware: 0x3541 } },
    { name: 'newer-firmware', model, count: 4, traits: { isNewer: true } },
    { name: 'gaps-in-the-index', model, count: 6, options: { deleted: [0, 2, 3] } },
    { name: 'brief-dives', model, count: 8, samples: 2 },
    { name: 'long-logbook', model, count: 270, samples: 3, overflows: true },
    ...excursion.models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 4,
      options: { serial: 987_654_321 },
    })),
  ],
} satisfies Kit;
