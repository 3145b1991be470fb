import { leonardo } from '../../../../src/protocols/cressi/leonardo/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { build } from './builder.js';

const model = leonardo.defaultModel;

export default {
  realData: 'one Leonardo dive',
  hasChecksum: true,
  sendsWholeMemory: true,
  canDelete: false,
  build,
  cases: [
    {
      name: 'plain',
      model,
      count: 3,
      isVariant: true,
      exempt: { 'skips-held': 'A download is one transfer of the whole memory' },
    },
    { name: 'to-fingerprint', model, count: 4, stopAt: 2 },
    { name: 'empty', model, count: 0 },
    { name: 'full-of-profiles', model, count: 30, samples: 600, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'full-of-headers', model, count: 65, samples: 4, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x103, size: 70 }, isVariant: true },
    ...leonardo.models.map((model) => ({
      name: slug(model.name),
      model,
      count: 4,
      options: { ringOffset: 0.997, serial: 654_321 },
    })),
  ],
} satisfies Kit;
