import * as family from '../../../../src/protocols/oceanic/veo250/index.js';
import { MEMORY } from '../../../../src/protocols/oceanic/veo250/models.js';
import { slug, type Kit } from '../../../support/kit.js';
import { alongRing, callCases, MOST_SAMPLES } from '../common/cases.js';
import { veoDive } from './builder.js';

const { models, defaultModel: model } = family.veo250;

export default {
  realData: 'nothing',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: true,
  build: (dice, { count, samples = 9 }) =>
    alongRing(MEMORY, count, (address, index) =>
      veoDive(dice, address, Math.min(samples, MOST_SAMPLES) + dice.int(0, 3), index % 4),
    ),
  cases: [
    { name: 'plain', model, count: 3, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'empty', model, count: 0 },
    { name: 'erased-entry', model, count: 4, options: { deleted: [1] } },
    { name: 'profiles-full', model, count: 16, samples: 260, overflows: true },
    { name: 'logbook-full', model, count: 70, options: { ringOffset: 0.5 }, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x3f0, size: 0x70 }, isVariant: true },
    ...callCases(model, family),
    ...models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 4,
      options: { ringOffset: 0.97, serial: 654_321 },
    })),
  ],
} satisfies Kit;
