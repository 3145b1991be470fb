import { puck } from '../../../../src/protocols/mares/puck/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { build, mendDeco } from '../nemo/builder.js';

const model = puck.defaultModel;

export default {
  realData: 'none',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: false,
  mend: mendDeco,
  build,
  cases: [
    { name: 'plain', model, count: 3, isVariant: true },
    { name: 'to-fingerprint', model, count: 4, stopAt: 2, departs: 'It reads only the new dives' },
    { name: 'full', model, count: 24, samples: 400, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x73, size: 70 }, isVariant: true },
    ...puck.models
      .slice(1)
      .map((model) => ({ name: slug(model.name), model, count: 8, options: { ringOffset: 0.99, serial: 54_321 } })),
  ],
} satisfies Kit;
