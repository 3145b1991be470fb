import { findModel } from '../../../../src/index.js';
import { petrel } from '../../../../src/protocols/shearwater/petrel/index.js';
import { range, startOf } from '../../../support/building.js';
import { distinct, slug, type Kit } from '../../../support/kit.js';
import { endPressuresUnderWater } from '../../../support/reference-view.js';
import { mendFirstNoStopTime, MODES, petrelDive } from './builder.js';

const [model, teric] = ['Petrel 2', 'Teric'].map(findModel);
const legacy = { isLegacy: true, version: 6 };

export default {
  realData: 'a Petrel 3 dive, a Teric dive, and a compressed block from a Perdix',
  hasChecksum: false,
  alwaysDated: 'The start is a count of seconds. Only 0 is no date, and libdivecomputer stops at that fingerprint.',
  canDelete: true,
  mend(values) {
    endPressuresUnderWater(values);
    mendFirstNoStopTime(values);
  },
  build: (dice, { model: { number }, count, samples = 10, traits }) =>
    range(count)
      .map((index) => {
        const modes = traits?.isLegacy ? MODES.slice(0, 7) : MODES;
        const plan = {
          model: number,
          start: startOf(dice, index),
          version: 17,
          mode: modes[index % modes.length],
          isLegacy: false,
        };
        return petrelDive(dice, { ...plan, samples: samples + dice.int(0, 3), ...traits });
      })
      .reverse(),
  cases: [
    { name: 'native', model, count: 3, isVariant: true },
    { name: 'legacy', model, count: 3, traits: legacy, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1, isVariant: true },
    { name: 'early-native-read-as-legacy', model, count: 1, traits: legacy, options: { logBase: 0x90000000 } },
    { name: 'over-ble', model, count: 3, options: { transport: 'ble' }, isVariant: true },
    { name: 'timesync', model, count: 0, operation: 'timesync' },
    { name: 'timesync-with-zone', model: teric, count: 0, operation: 'timesync' },
    { name: 'empty', model, count: 0 },
    { name: 'three-manifest-pages', model, count: 96, overflows: true },
    { name: 'over-256-blocks', model, count: 1, samples: 1100, overflows: true },
    { name: 'oldest-deleted', model, count: 4, options: { deleted: [3] } },
    ...[6, 7, 8].map((version) => ({
      name: `legacy-version-${version}`,
      model,
      count: 7,
      traits: { ...legacy, version },
    })),
    ...[7, 8, 9, 12, 13, 14, 17].map((version) => ({
      name: `native-version-${version}`,
      model: teric,
      count: 9,
      traits: { version },
    })),
    ...distinct(petrel.models).map((each) => ({
      name: slug(each.name),
      model: each,
      count: 3,
      options: { serial: 0x8c4fe663, firmware: 102 },
    })),
  ],
} satisfies Kit;
