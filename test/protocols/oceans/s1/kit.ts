import { s1 } from '../../../../src/protocols/oceans/s1/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { s1Dive } from './builder.js';

const [model] = s1.models;

export default {
  realData: 'nothing',
  hasChecksum: true,
  hasNoSerial: true,
  alwaysDated: 'Its clock counts seconds. Every count is a date but 0, and the reference leaves out a dive with that.',
  canDelete: true,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        s1Dive(dice, {
          start: startOf(dice, index),
          number: index + 8,
          mode: index % 2,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  mend({ samples }) {
    for (const sample of samples) sample.deco &&= { type: sample.deco.type };
  },
  cases: [
    { name: 'plain', model, count: 3, samples: 35, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'both-modes', model, count: 12, options: { firmware: 0x0002_000d } },
    { name: 'other-interval', model, count: 4, traits: { interval: 1 } },
    { name: 'carriage-returns', model, count: 4, traits: { newline: '\r\n' } },
    { name: 'gaps-in-the-numbers', model, count: 5, options: { deleted: [1, 2] } },
    { name: 'long-logbook', model, count: 120, samples: 3, overflows: true },
    { name: 'block-numbers-wrap', model, count: 1, samples: 10_000, overflows: true },
  ],
} satisfies Kit;
