import { findModel } from '../../../../src/index.js';
import { goa } from '../../../../src/protocols/cressi/goa/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { goaDive } from './builder.js';

const [model, donatello, nepto] = ['Cressi Goa', 'Donatello', 'Nepto'].map(findModel);
const ble = { transport: 'ble' } as const;
const stated = { format: 5, firmware: 305, isStated: true };
/** The first and the last firmware of each format. */
const FIRMWARES = [
  [161, 165],
  [166, 169],
  [170, 179],
  [100, 110],
  [200, 299],
  [300, 420],
];

export default {
  realData: 'pieces of traces, and no dive',
  hasChecksum: true,
  canDelete: false,
  hasUnlabelledAnswers: true,
  build: (dice, { model: { number }, count, samples = 20, traits }) =>
    range(count)
      .map((index) =>
        goaDive(dice, {
          model: number,
          firmware: 172,
          format: 2,
          mode: [1, 2, 3, 0, traits?.format === 4 ? 5 : 1][index % 5],
          number: 254 + index,
          start: startOf(dice, index),
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { name: 'long-entries', model, count: 3, samples: 500, isVariant: true },
    { name: 'short-entries', model: donatello, count: 3, traits: stated, isVariant: true },
    { name: 'over-ble', model, count: 3, samples: 300, options: ble, hasChecksum: false, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'short-entries-over-ble', model: nepto, count: 5, traits: { format: 4, firmware: 209 }, options: ble },
    { name: 'stated-against-firmware', model: nepto, count: 5, traits: { ...stated, format: 4 } },
    { name: 'exactly-one-block', model, count: 1, traits: { mode: 1, samples: 209 } },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'full-logbook', model, count: 70, samples: 3, overflows: true, options: { capacity: 60 } },
    ...FIRMWARES.flatMap((ends, format) =>
      ends.map((firmware) => ({ name: `firmware-${firmware}`, model, count: 5, traits: { format, firmware } })),
    ),
    ...goa.models.map((each) => ({ name: slug(each.name), model: each, count: 2, options: { serial: 87_654_321 } })),
  ],
} satisfies Kit;
