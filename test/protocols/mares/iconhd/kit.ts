import { findModel } from '../../../../src/index.js';
import { iconhd } from '../../../../src/protocols/mares/iconhd/index.js';
import { modelNumbered } from '../../../../src/protocols/mares/iconhd/models.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { objectDive } from './object-builder.js';
import { ringDive } from './ring-builder.js';

const [puck, icon, genius, quad] = ['Puck Pro', 'Icon HD Net Ready', 'Genius', 'Quad'].map(findModel);
const hasObjects = (number: number) => modelNumbered(number)!.format === 'objects';

export default {
  realData: 'a whole Puck Pro download with its 41 dives, and pieces of other traces',
  hasChecksum: false,
  hasUnlabelledAnswers: true,
  canDelete: false,
  // Shorter dives would all fit two of an Icon HD's packets.
  habitLog: { samples: 300 },
  build: (dice, { model, count, samples = 14 }) =>
    range(count)
      .map((index) =>
        hasObjects(model.number)
          ? objectDive(dice, model.product === 'Horizon', startOf(dice, index), index, samples)
          : ringDive(dice, model.number, startOf(dice, index), index, samples),
      )
      .reverse(),
  cases: [
    { name: 'ring', model: puck, count: 4, samples: 40, isVariant: true },
    { name: 'ring-of-large-packets', model: icon, count: 3, samples: 400, isVariant: true },
    {
      name: 'ring-on-larger-flash',
      model: quad,
      count: 3,
      options: { hasLargerFlash: true, ringOffset: 0.9997 },
      isVariant: true,
    },
    { name: 'objects', model: genius, count: 3, isVariant: true },
    { name: 'objects-to-fingerprint', model: genius, count: 3, stopAt: 1, isVariant: true },
    {
      name: 'ring-to-fingerprint',
      model: puck,
      count: 4,
      samples: 90,
      stopAt: 2,
      departs: 'It stops at the header of the known dive',
    },
    { name: 'ring-over-ble', model: puck, count: 3, samples: 40, options: { transport: 'ble' }, isVariant: true },
    { name: 'objects-over-ble', model: genius, count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'whole-packets', model: findModel('Sirius'), count: 3, isVariant: true },
    { name: 'timesync', model: puck, count: 0, operation: 'timesync' },
    { name: 'timesync-over-ble', model: findModel('Sirius'), count: 0, operation: 'timesync' },
    { name: 'ring-empty', model: puck, count: 0 },
    { name: 'objects-empty', model: genius, count: 0 },
    { name: 'ring-full', model: puck, count: 32, samples: 1000, options: { ringOffset: 0.4 }, overflows: true },
    { name: 'ring-full-with-spare-flash', model: findModel('Matrix'), count: 32, samples: 1000, overflows: true },
    { name: 'dump', model: puck, count: 3, operation: 'dump' },
    { name: 'dump-of-large-packets', model: icon, count: 3, operation: 'dump' },
    { name: 'read', model: puck, count: 3, operation: { address: 0xa003, size: 300 }, isVariant: true },
    ...iconhd.models.map((model) => ({
      name: slug(model.name.replace('+', 'plus')),
      model,
      count: ['Genius', 'Horizon'].includes(model.product) || !hasObjects(model.number) ? 8 : 2,
      options: { ringOffset: 0.999, serial: 654_321 },
    })),
  ],
} satisfies Kit;
