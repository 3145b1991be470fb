import { edy } from '../../../../src/protocols/cressi/edy/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { build } from './builder.js';

const [archimede, tusa, model] = edy.models;

export default {
  realData: 'a piece of a trace',
  hasChecksum: false,
  hasNoSerial: true,
  canDelete: false,
  build,
  cases: [
    { name: 'plain', model, count: 3, samples: 100, isVariant: true },
    {
      name: 'slow',
      model: archimede,
      count: 3,
      samples: 20,
      isVariant: true,
      exempt: { 'skips-held': 'The four long dives of that test do not fit its memory' },
    },
    { name: 'to-fingerprint', model, count: 4, samples: 100, stopAt: 2, departs: 'It reads each header first' },
    { name: 'empty', model, count: 0 },
    { name: 'full-of-profiles', model: tusa, count: 12, samples: 300, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'full-of-slots', model, count: 65, overflows: true },
    { name: 'dump', model: tusa, count: 3, operation: 'dump' },
    { name: 'slow-dump', model: archimede, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x3fe0, size: 256 }, isVariant: true },
    ...edy.models.map((model) => ({ name: slug(model.name), model, count: 20, options: { ringOffset: 0.97 } })),
  ],
} satisfies Kit;
