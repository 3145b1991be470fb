import { findModel, updateFirmware } from '../../../../src/index.js';
import { idive } from '../../../../src/protocols/divesystem/idive/index.js';
import { range, startOf } from '../../../support/building.js';
import { slug, type Call, type Kit } from '../../../support/kit.js';
import { endPressuresUnderWater } from '../../../support/reference-view.js';
import { FIRMWARE, idiveDive } from './builder.js';

const [early, ix3m, ix3m2] = ['DiveSystem iDive Pro', 'iX3M GPS Deep', 'iX3M 2 Pro'].map(findModel);
const [APOS3, APOS4, APOS5] = [30_305_000, 40_126_016, 50_206_016];

const update: Call = {
  name: 'fwupdate',
  ours: (model, transport) => updateFirmware(model, transport, FIRMWARE.file),
  theirs: (reference) =>
    reference.invoke('int divesystem_idive_device_fwupdate(void *, const char *)', reference.fileOf(FIRMWARE.file)),
};

export default {
  realData: 'none',
  hasChecksum: true,
  canDelete: true,
  alwaysDated:
    'The start is a count of seconds, and the fingerprint. Only 0 is no date, and the reference stops there.',
  build(dice, { model: { number }, count, samples = 4, traits, options }) {
    const sentBy = options?.firmware ?? APOS4;
    const algorithms = number >= 0x60 && number < 0x1000 ? 4 : 3;
    return range(count)
      .map((index) =>
        idiveDive(dice, {
          model: number,
          start: startOf(dice, index),
          mode: (number + index) % 5,
          algorithm: (index + 1) % algorithms,
          samples: samples + dice.int(0, 2),
          firmware: sentBy,
          sentBy,
          ...(traits?.everyZone === true && { zone: index }),
          ...traits,
        }),
      )
      .reverse();
  },
  mend(values) {
    if (values.samples.length === 0) delete values.maxDepth;
    // Only the stops from before APOS 4, which have no time, come out as 0.
    for (const { deco } of values.samples) if (deco?.type === 'deco-stop' && deco.time === 0) delete deco.time;
    for (const [place, sample] of values.samples.entries()) {
      const isUnlimited = sample.deco?.type === 'no-stop' && sample.deco.time === 0x7fff;
      if (sample.deco?.time === 0x7fff) delete sample.deco.time;
      if (isUnlimited && values.samples[place - 1]?.deco?.type !== 'deco-stop') delete sample.deco;
      if (sample.timeToSurface === 0x7fff) delete sample.timeToSurface;
    }
    endPressuresUnderWater(values);
  },
  cases: [
    { name: 'apos-4', model: ix3m, count: 3, samples: 7, isVariant: true },
    { name: 'apos-3', model: ix3m, count: 3, options: { firmware: APOS3 }, isVariant: true },
    { name: 'first-generation', model: early, count: 3, isVariant: true },
    { name: 'over-ble', model: ix3m2, count: 3, options: { transport: 'ble', firmware: APOS5 }, isVariant: true },
    { name: 'to-fingerprint', model: ix3m, count: 3, stopAt: 1, isVariant: true },
    { name: 'busy', model: ix3m, count: 3, options: { busyEvery: 3 } },
    { name: 'unreadable', model: ix3m, count: 5, options: { deleted: [0, 2, 3] } },
    { name: 'recorded-before-the-update', model: ix3m, count: 3, traits: { firmware: APOS3 } },
    { name: 'positions', model: ix3m2, count: 5, samples: 20, traits: { positions: 2 }, options: { firmware: APOS5 } },
    { name: 'every-zone', model: ix3m, count: 42, samples: 1, traits: { everyZone: true } },
    { name: 'no-samples', model: ix3m, count: 2, traits: { samples: 0 } },
    { name: 'many-samples', model: early, count: 1, samples: 260 },
    { name: 'empty', model: ix3m, count: 0 },
    { name: 'oldest-overwritten', model: ix3m, count: 270, samples: 1, overflows: true },
    { name: 'timesync', model: ix3m, count: 0, operation: 'timesync' },
    { name: 'timesync-over-ble', model: ix3m2, count: 0, operation: 'timesync', options: { transport: 'ble' } },
    { name: 'timesync-one-zone', model: ix3m, count: 0, operation: 'timesync', options: { travelZone: 'absent' } },
    { name: 'timesync-both-zones', model: ix3m, count: 0, operation: 'timesync', options: { travelZone: 'required' } },
    { name: 'fwupdate', model: ix3m, count: 0, operation: update, isVariant: true },
    { name: 'fwupdate-over-ble', model: ix3m2, count: 0, operation: update, options: { transport: 'ble' } },
    ...['dsh30', 'dsh20', 'dsh23', 'acx'].map((bootloader) => ({
      name: `fwupdate-${bootloader}`,
      model: ix3m,
      count: 0,
      operation: update,
      options: { bootloader },
    })),
    ...idive.models.map((model) => ({ name: slug(model.name), model, count: 3, options: { serial: 654_321 } })),
  ],
} satisfies Kit;
