import { findModel } from '../../../../src/index.js';
import { symbios } from '../../../../src/protocols/halcyon/symbios/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { endPressuresUnderWater } from '../../../support/reference-view.js';
import { symbiosDive } from './builder.js';

const model = findModel('Symbios HUD');

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: true,
  worseAt: {
    'one new dive on a full log': 'Only asking shows whether a listed dive that is not held still has its file.',
  },
  build: (dice, { count, samples = 20, traits }) =>
    range(count)
      .map((index) =>
        symbiosDive(dice, {
          version: [0x010c, 0x0108, 0x0109][index % 3],
          mode: index % 5,
          number: 254 + index,
          start: startOf(dice, index),
          samples: samples + dice.int(0, 5),
          hasFooter: true,
          hasSlots: index % 2 === 0,
          ...traits,
        }),
      )
      .reverse(),
  mend(values) {
    for (const { deco } of values.samples) if (deco?.type === 'deco-stop') delete deco.time;
    endPressuresUnderWater(values);
  },

  cases: [
    { name: 'over-ble', model, count: 3, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'short-status', model, count: 2, options: { statusSize: 20 } },
    { name: 'no-version', model, count: 5, traits: { version: 0 } },
    { name: 'no-footer', model, count: 5, traits: { hasFooter: false } },
    { name: 'brief-dives', model, count: 30, samples: 1 },
    { name: 'unknown-record', model, count: 1, traits: { more: [[0x40, 5, 1, 2, 3]] } },
    { name: 'missing-files', model, count: 5, options: { deleted: [0, 2, 3] } },
    { name: 'full-memory', model, count: 50, samples: 3, overflows: true, options: { capacity: 40 } },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    ...symbios.models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 10,
      options: { serial: 2_407_070_123, firmware: 0x020304 },
    })),
  ],
} satisfies Kit;
