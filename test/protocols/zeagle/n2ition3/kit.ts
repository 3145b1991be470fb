import { n2ition3 } from '../../../../src/protocols/zeagle/n2ition3/index.js';
import type { Kit } from '../../../support/kit.js';
import { build } from '../../cressi/edy/builder.js';

const model = n2ition3.defaultModel;

export default {
  realData: 'none',
  hasChecksum: true,
  hasNoSerial: true,
  canDelete: false,
  build,
  cases: [
    { name: 'plain', model, count: 3, samples: 60, isVariant: true },
    { name: 'wrapped', model, count: 45, options: { ringOffset: 0.97 } },
    { name: 'to-fingerprint', model, count: 4, samples: 60, stopAt: 2, departs: 'It reads each header first' },
    { name: 'empty', model, count: 0 },
    { name: 'full-of-profiles', model, count: 12, samples: 600, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'full-of-slots', model, count: 65, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x3fa3, size: 150 }, isVariant: true },
  ],
} satisfies Kit;
