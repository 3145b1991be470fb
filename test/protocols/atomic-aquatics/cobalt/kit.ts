import { cobalt } from '../../../../src/protocols/atomic-aquatics/cobalt/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { cobaltDive } from './builder.js';

const [model] = cobalt.models;
const exempt = { 'skips-held': 'The only way to a dive is through all the newer ones' };

export default {
  realData: 'nothing',
  hasChecksum: true,
  canDelete: false,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        cobaltDive(dice, {
          start: startOf(dice, index),
          mode: index % 3,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  mend({ samples, tanks }) {
    for (const sample of samples) if (sample.deco.type === 'deco-stop') sample.deco = { type: 'deco-stop' };
    for (const tank of tanks) if (tank.beginPressure === 0) tank.beginPressure = tank.endPressure = undefined;
  },
  cases: [
    // Each dive just needs a second transfer.
    { name: 'plain', model, count: 3, samples: 500, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'empty', model, count: 0 },
    { name: 'padded', model, count: 3, traits: { isPadded: true } },
    { name: 'uncounted-samples', model, count: 3, traits: { uncounted: 2 } },
    { name: 'full-memory', model, count: 32, samples: 4000, overflows: true },
    ...cobalt.models.map((each) => ({ name: slug(each.name), model: each, count: 6, options: { serial: 87_654_321 } })),
  ],
} satisfies Kit;
