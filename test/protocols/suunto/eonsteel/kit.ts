import { findModel } from '../../../../src/index.js';
import { eonsteel } from '../../../../src/protocols/suunto/eonsteel/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { eonSteelDive, MODES } from './builder.js';

const model = findModel('EON Steel');
const ble = { transport: 'ble' } as const;
const rich = { isRich: true };

export default {
  realData: "an EON Steel's dive, and the first request to another",
  hasChecksum: false,
  canDelete: true,
  alwaysDated: 'A file is named for its start, so only one dive can have the time 0',
  build: (dice, { count, samples = 25, traits }) =>
    range(count)
      .map((index) =>
        eonSteelDive(dice, {
          start: startOf(dice, index),
          samples: samples + dice.int(0, 9),
          mode: index % MODES.length,
          ...traits,
        }),
      )
      .reverse(),
  mend(values) {
    // The reference adds the samples' times up. The header says 10 s for each but the one at the start.
    values.duration = 10 * (values.samples.length - 1);
    // It reads neither pressure from the file, and gives 0 for both.
    for (const tank of values.tanks) {
      if (tank.beginPressure === 0) delete tank.beginPressure;
      if (tank.endPressure === 0) delete tank.endPressure;
    }
  },
  cases: [
    { name: 'over-usb', model, count: 3, samples: 50, isVariant: true },
    { name: 'over-ble', model, count: 3, samples: 50, options: ble, hasChecksum: true, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'timesync-over-ble', model, count: 0, operation: 'timesync', options: ble },
    { name: 'empty', model, count: 0 },
    { name: 'unordered', model, count: 6, options: { ringOffset: 0.5, deleted: [2], otherNames: ['OLD/'] } },
    { name: 'full', model, count: 403, samples: 3, options: { ringOffset: 0.3 }, overflows: true },
    { name: 'rich-over-ble', model, count: 4, traits: rich, options: ble },
    ...eonsteel.models.map((each) => ({
      name: slug(each.name),
      model: each,
      count: 4,
      traits: rich,
      options: { serial: 1_729_101_043, firmware: 0x02050f01 },
    })),
  ],
} satisfies Kit;
