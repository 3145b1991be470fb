import { findModel } from '../../../../src/index.js';
import { smart } from '../../../../src/protocols/uwatec/smart/index.js';
import { modelNumbered } from '../../../../src/protocols/uwatec/smart/models.js';
import { range, startOf } from '../../../support/building.js';
import { distinct, slug, type Kit } from '../../../support/kit.js';
import { smartDive } from './builder.js';

const [smartZ, meridian, g2, galileo] = ['Smart Z', 'Meridian', 'G2', 'Galileo Sol'].map((name) => findModel(name));
const variant = {
  count: 3,
  isVariant: true,
  exempt: { 'skips-held': 'The device can only leave out the dives up to a time, which takes a checkpoint.' },
};

export default {
  realData: 'dives of three models, and pieces of traces',
  hasChecksum: false,
  hasUnlabelledAnswers: true,
  canDelete: false,
  alwaysDated: 'A start is a count of half seconds since 2000, and every count is a date.',
  build: (dice, { model, count, samples = 14, traits }) =>
    range(count)
      .map((index) =>
        smartDive(dice, {
          format: modelNumbered(model.number)!.format,
          stamp: (startOf(dice, index).getTime() - Date.UTC(2000, 0)) / 500 + dice.int(0, 119),
          mode: (index + 1) % 3,
          samples: samples + dice.int(0, 5),
          ...traits,
        }),
      )
      .reverse(),
  cases: [
    { ...variant, name: 'over-irda', model: smartZ },
    { ...variant, name: 'over-serial', model: meridian, hasChecksum: true },
    { ...variant, name: 'over-hid', model: g2 },
    { ...variant, name: 'over-ble', model: g2, options: { transport: 'ble' } },
    { ...variant, name: 'to-fingerprint', model: smartZ, stopAt: 1 },
    { name: 'nothing-new', model: g2, count: 2, stopAt: 0 },
    { name: 'empty', model: meridian, count: 0 },
    { name: 'counted-packets', model: g2, count: 2, options: { transport: 'ble', countsInsteadOfLength: true } },
    { name: 'largest-packets', model: findModel('G3'), count: 3, options: { transport: 'ble', pieceSize: 255 } },
    { name: 'upgraded-galileo', model: galileo, count: 3, samples: 40, traits: { format: 'trimix' } },
    { name: 'full-log', model: smartZ, count: 30, overflows: true, options: { logCapacity: 5000 } },
    { name: 'dump', model: g2, count: 3, operation: 'dump' },
    { name: 'dump-over-serial', model: meridian, count: 3, operation: 'dump' },
    ...distinct(smart.models).map((model) => ({
      name: `${slug(model.name)}-${model.number}`,
      model,
      count: 3,
      samples: 40,
      options: { serial: 87_654_321, firmware: 27 },
    })),
  ],
} satisfies Kit;
