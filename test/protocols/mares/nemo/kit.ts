import { nemo } from '../../../../src/protocols/mares/nemo/index.js';
import { distinct, slug, type Kit } from '../../../support/kit.js';
import { build, mendDeco } from './builder.js';

const model = nemo.defaultModel;

export default {
  realData: 'none',
  hasChecksum: true,
  sendsWholeMemory: true,
  canDelete: false,
  mend: mendDeco,
  build,
  cases: [
    { name: 'plain', model, count: 3, isVariant: true, exempt: { 'skips-held': 'It can only send its whole memory' } },
    { name: 'to-fingerprint', model, count: 4, stopAt: 2 },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 30, samples: 400, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    ...distinct(nemo.models).map((model) => ({
      name: slug(model.name),
      model,
      count: 8,
      options: { ringOffset: 0.98, serial: 54_321 },
    })),
  ],
} satisfies Kit;
