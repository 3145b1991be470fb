import { lynx } from '../../../../src/protocols/liquivision/lynx/index.js';
import { PROFILES } from '../../../../src/protocols/liquivision/lynx/layout.js';
import { ringAddress } from '../../../../src/streams/index.js';
import { range } from '../../../support/building.js';
import { slug, type Kit } from '../../../support/kit.js';
import { endPressuresUnderWater } from '../../../support/reference-view.js';
import { lynxDive } from './builder.js';

const [xen, , model] = lynx.models;

/** By model number. */
const VERSIONS = [
  [0x83321502, 0x83328401],
  [0x17485623, 0x27485623, 0x17488401, 0x27488401, 0x17488402, 0x27488402],
  [0x67488403, 0x67488404, 0x67488405],
  [0x37488402, 0x47488402],
];

export default {
  realData: 'none',
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: false,
  build(dice, { model, count, samples = 10, traits }) {
    const isXen = model === xen;
    const version = VERSIONS[model.number].at(-1)!;
    // Near the end of the ring, so that the profiles wrap.
    let address = PROFILES.end - 1500;
    return range(count)
      .map((index) => {
        const dive = lynxDive(dice, { version, isXen, index, address, samples, ...traits });
        address = ringAddress(PROFILES, address + dive.length - (isXen ? 80 : 96));
        return dive;
      })
      .reverse();
  },
  mend(values) {
    // Only a Xen's dives are built without a gas.
    if (values.gases.length === 0) delete values.decoModel;
    for (const { deco } of values.samples) delete deco?.time;
    endPressuresUnderWater(values);
  },
  cases: [
    { name: 'wrapped', model, count: 3, samples: 230, isVariant: true },
    { name: 'to-fingerprint', model, count: 3, stopAt: 1 },
    { name: 'nothing-new', model, count: 2, stopAt: 0 },
    { name: 'empty', model, count: 0 },
    { name: 'page-of-headers', model: xen, count: 51, samples: 4 },
    { name: 'full-logbook', model, count: 1012, samples: 1, overflows: true },
    { name: 'dump', model, count: 3, traits: { version: 0x67488403 }, operation: 'dump' },
    { name: 'read', model, count: 3, operation: { address: 0xc00, size: 0x800 } },
    ...lynx.models.flatMap((each) =>
      VERSIONS[each.number].map((version) => ({
        name: slug(`${each.product} ${version.toString(16)}`),
        model: each,
        count: 2,
        traits: { version },
        options: { serial: 0x87654321 },
      })),
    ),
  ],
} satisfies Kit;
