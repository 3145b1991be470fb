import { findModel } from '../../../../src/index.js';
import { designOf } from '../../../../src/protocols/oceanic/i330r/models.js';
import { DUMMY_ACCESS_CODE } from '../../../../src/streams/wire/control.js';
import { ringAddress, toHex } from '../../../../src/streams/index.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { i330rDive } from './builder.js';

const [i330r, console330, dsx] = ['i330R', 'i330R Console', 'DSX'].map(findModel);

export default {
  realData: 'a piece of a trace, and no dive',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: true,
  mend(values) {
    // In a freedive it takes these from the samples that follow.
    if (values.mode !== 'freedive') return;
    for (const sample of values.samples) {
      delete sample.deco;
      delete sample.ppo2;
    }
  },
  build(dice, { model, count, samples = 9, traits }) {
    const isDsx = model === dsx;
    const { profiles: ring, entrySize } = designOf(model.number).memory;
    // The first profile wraps around the end of the ring, and the second is followed by a gap.
    let address = ring.end - 128;
    return range(count)
      .map((index) => {
        const mode = (traits?.mode as number) ?? index % (isDsx ? 5 : 3);
        const dive = i330rDive(dice, { isDsx, index, mode, samples: samples + dice.int(0, 3), ring, address });
        address = ringAddress(ring, address + dive.length - entrySize + (index === 1 ? 48 : 0));
        return dive;
      })
      .reverse();
  },
  cases: [
    // A read is 4 KiB, and these dives are just large enough that each needs one of its own.
    { name: 'list', model: i330r, count: 3, samples: 250, traits: { mode: 0 }, isVariant: true },
    { name: 'ring', model: dsx, count: 3, samples: 120, isVariant: true },
    { name: 'i330r-modes', model: i330r, count: 6, options: { serial: 654_321 } },
    { name: 'console-modes', model: console330, count: 9 },
    { name: 'dsx-modes', model: dsx, count: 10, options: { ringOffset: 0.997 } },
    { name: 'paired', model: i330r, count: 1, pairing: { accessCode: toHex(DUMMY_ACCESS_CODE) } },
    { name: 'list-to-fingerprint', model: i330r, count: 3, stopAt: 1 },
    { name: 'ring-to-fingerprint', model: dsx, count: 3, stopAt: 2 },
    { name: 'empty-list', model: i330r, count: 0 },
    { name: 'empty-ring', model: dsx, count: 0 },
    { name: 'erased-entry', model: i330r, count: 4, options: { deleted: [1] } },
    { name: 'logbook-full', model: i330r, count: 260, overflows: true },
    { name: 'dump', model: i330r, count: 3, operation: 'dump' },
    { name: 'read', model: i330r, count: 3, operation: { address: 0x102003, size: 0x125 }, isVariant: true },
  ],
} satisfies Kit;
