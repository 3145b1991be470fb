import { cochran } from '../../../../src/protocols/cochran/cochran/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { cochranDives } from './builder.js';

const [tm, , commander, emc] = cochran.models;

export default {
  realData: 'dives and memory dumps of the Commander TM, I and II and the EMC-14',
  hasChecksum: false,
  alwaysDated: 'The Commander TM, which is its only variant, counts seconds from 1992, so every count is a date.',
  canDelete: false,
  build: (dice, { model, count, samples = 30, traits }) =>
    cochranDives(dice, model.number, { count, samples, ...traits }),
  mend(values) {
    values.duration ??= 0;
    if (values.gases[0].oxygen <= 1) return;
    values.gases = [];
    for (const sample of values.samples) delete sample.gas;
  },
  cases: [
    // Each dive is completed by another packet.
    { name: 'slow', model: tm, count: 3, samples: 1550, traits: { beforeWrap: 4200 }, isVariant: true },
    { name: 'to-fingerprint', model: commander, count: 3, stopAt: 1 },
    { name: 'full', model: tm, count: 8, samples: 3000, overflows: true },
    { name: 'around-the-ring', model: emc, count: 3, traits: { beforeWrap: 250 } },
    ...[commander, emc].map((model) => ({
      name: `unfinished-${slug(model.product)}`,
      model,
      count: 5,
      traits: { unfinished: [0, 1, 2] },
    })),
    ...cochran.models.map((model) => ({
      name: slug(model.product),
      model,
      count: 3,
      samples: 50,
      options: { serial: 0x1234567 },
    })),
    { name: 'dump', model: tm, count: 3, operation: 'dump' },
    { name: 'read', model: tm, count: 3, operation: { address: 0x10010, size: 200 } },
    { name: 'fast-read', model: emc, count: 3, operation: { address: 0x11, size: 1500 } },
  ],
} satisfies Kit;
