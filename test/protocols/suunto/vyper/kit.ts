import { findModel } from '../../../../src/index.js';
import { vyper } from '../../../../src/protocols/suunto/vyper/index.js';
import { range } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { spyderDive, vyperDive } from './builder.js';

const [model, spyder] = ['Suunto Vyper', 'Suunto Spyder'].map(findModel);
const exempt = { 'skips-held': 'It has no index, and sends a dive to get to the one before it' };

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: false,
  build: (dice, { model: device, count, samples = 50 }) =>
    range(count)
      .map((index) => (device === spyder ? spyderDive : vyperDive)(dice, index, samples))
      .reverse(),
  cases: [
    { name: 'download', model, count: 3, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 4, stopAt: 2 },
    { name: 'spyder-to-fingerprint', model: spyder, count: 3, stopAt: 1 },
    { name: 'empty', model, count: 0 },
    { name: 'full', model, count: 14, samples: 500, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'dump', model, count: 3, operation: 'dump' },
    { name: 'spyder-dump', model: spyder, count: 3, operation: 'dump' },
    { name: 'read', model, count: 1, operation: { address: 0x70, size: 70 } },
    { name: 'write', model, count: 1, operation: { address: 0x2c, data: Uint8Array.from(range(36)) } },
    ...vyper.models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: [model, spyder].includes(each) ? 8 : 2,
      samples: 24,
      options: { ringOffset: 0.99, serial: 87_654_321 },
    })),
  ],
} satisfies Kit;
