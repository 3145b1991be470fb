import * as family from '../../../../src/protocols/oceanic/vtpro/index.js';
import { modelNumbered } from '../../../../src/protocols/oceanic/vtpro/models.js';
import { slug, type Kit } from '../../../support/kit.js';
import { alongRing, callCases, MOST_SAMPLES } from '../common/cases.js';
import { vtProDive } from './builder.js';

const { models, defaultModel: model } = family.vtpro;
const [aeris, wisdom] = ['500 AI', 'Wisdom'].map((name) => models.find(({ product }) => product === name)!);

export default {
  realData: 'nothing',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: true,
  build(dice, { model: { number }, count, samples = 9, traits }) {
    const { memory } = modelNumbered(number)!;
    const common = { memory, isAeris: number === aeris.number, isIrregular: traits?.isIrregular === true };
    return alongRing(memory, count, (address, index) =>
      vtProDive(dice, { ...common, address, index, samples: Math.min(samples, MOST_SAMPLES) + dice.int(0, 3) }),
    );
  },
  cases: [
    { name: 'ring', model, count: 3, isVariant: true },
    { name: 'index', model: aeris, count: 3, isVariant: true },
    ...Object.entries({ ring: model, index: aeris }).flatMap(([name, each]) => [
      { name: `${name}-to-fingerprint`, model: each, count: 3, stopAt: 1 },
      { name: `${name}-empty`, model: each, count: 0 },
      { name: `${name}-erased-entry`, model: each, count: 4, options: { deleted: [1] } },
      { name: `${name}-irregular`, model: each, count: 9, samples: 34, traits: { isIrregular: true } },
      ...callCases(each, family, `-with-${name}`),
    ]),
    { name: 'profiles-full', model, count: 16, samples: 260, overflows: true },
    { name: 'logbook-full', model: wisdom, count: 70, options: { ringOffset: 0.5 }, overflows: true },
    { name: 'dump', model: wisdom, count: 3, operation: 'dump' },
    { name: 'dump-without-logbook', model: aeris, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x230, size: 0x70 }, isVariant: true },
    ...models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 4,
      options: { ringOffset: 0.97, serial: 654_321 },
    })),
  ],
} satisfies Kit;
