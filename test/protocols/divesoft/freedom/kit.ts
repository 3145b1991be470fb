import { freedom } from '../../../../src/protocols/divesoft/freedom/index.js';
import { range, startOf } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { endPressuresUnderWater } from '../../../support/reference-view.js';
import { divesoftDive } from './builder.js';

const [model, liberty] = freedom.models;
const short = { version: 1 };

export default {
  realData: 'seven dives from DLF files, and no trace',
  hasChecksum: true,
  canDelete: true,
  build: (dice, { count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        divesoftDive(dice, {
          version: 2,
          number: index + 1,
          start: startOf(dice, index),
          mode: (index + 1) % (traits?.version === 1 ? 8 : 9),
          samples: samples && samples + dice.int(0, 3),
          ...traits,
        }),
      )
      .reverse(),
  mend(values) {
    for (const tank of values.tanks) {
      if (tank.beginPressure === 0) [tank.beginPressure, tank.endPressure] = [undefined, undefined];
    }
    endPressuresUnderWater(values);
  },
  cases: [
    { name: 'long-headers', model, count: 3, isVariant: true },
    { name: 'short-headers', model: liberty, count: 3, traits: short, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'settings-alone', model, count: 9, samples: 0 },
    { name: 'every-mode', model, count: 9, options: { serial: 87_654_321, firmware: 0x020304 } },
    { name: 'every-mode-with-short-headers', model: liberty, count: 8, traits: short },
    { name: 'early-slots', model: liberty, count: 3, traits: { ...short, hasEarlySlots: true } },
    { name: 'one-deleted', model, count: 4, options: { deleted: [2] } },
    { name: 'three-pages', model, count: 205, samples: 1, overflows: true },
    { name: 'one-full-page', model, count: 100, samples: 1, traits: short, overflows: true },
    { name: 'over-16-frames', model, count: 1, samples: 400, overflows: true },
  ],
} satisfies Kit;
