import { findModel } from '../../../../src/index.js';
import type { Kit } from '../../../support/kit.js';
import { mendDeco } from '../nemo/builder.js';
import { build } from './builder.js';

const [model, air] = ['Mares Darwin', 'Mares Darwin Air'].map(findModel);

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  mend(values) {
    mendDeco(values);
    // In gauge mode it fills the tank with a gas that the dive does not have.
    if (values.gases.length === 0) for (const tank of values.tanks) delete tank.gas;
  },
  build,
  cases: [
    { name: 'plain', model, count: 3, isVariant: true },
    { name: 'air', model: air, count: 12, samples: 10, options: { ringOffset: 0.99, serial: 54_321 } },
    { name: 'to-fingerprint', model, count: 4, stopAt: 2, departs: 'It reads only the new dives' },
    { name: 'full-of-profiles', model: air, count: 24, samples: 200, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'full-of-headers', model, count: 55, samples: 4, overflows: true },
    { name: 'dump', model: air, count: 3, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0x103, size: 70 }, isVariant: true },
  ],
} satisfies Kit;
