import { aladin } from '../../../../src/protocols/uwatec/aladin/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { aladinDives, exempt, mend } from './builder.js';

const model = aladin.defaultModel;

export default {
  realData: 'dives and dumps of two models',
  sendsWholeMemory: true,
  hasChecksum: true,
  canDelete: false,
  alwaysDated: 'A start is a count of a clock that is never set, and every count gives a date.',
  mend,
  build: (dice, { model, count, samples = 20 }) => aladinDives(dice, model.number, count, samples),
  cases: [
    { name: 'wrapped', model, count: 3, options: { ringOffset: 0.93 }, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'nothing-new', model, count: 2, stopAt: 0 },
    { name: 'empty', model, count: 0 },
    { name: 'overwritten-profiles', model: aladin.models[6], count: 7, samples: 120 },
    { name: 'full-logbook', model, count: 45, samples: 3, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    ...aladin.models.map((each) => ({ name: slug(each.name), model: each, count: 3, options: { serial: 0xfedcba } })),
  ],
} satisfies Kit;
