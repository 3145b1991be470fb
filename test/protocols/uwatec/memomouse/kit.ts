import { MODELS as ALADINS } from '../../../../src/protocols/uwatec/aladin/models.js';
import { memomouse } from '../../../../src/protocols/uwatec/memomouse/index.js';
import { slug, type Kit } from '../../../support/kit.js';
import { aladinDives, exempt, mend } from '../aladin/builder.js';

const model = memomouse.defaultModel;

export default {
  realData: 'dives of Aladins, and no transfer',
  sendsWholeMemory: true,
  hasChecksum: true,
  hasUnlabelledAnswers: true,
  canDelete: false,
  alwaysDated: 'A start is a count of a clock that is never set, and every count gives a date.',
  mend,
  // The fixtures date the clock by the end of the reference's transfer, and we by the start of ours, after an idle time.
  // With three dives of this size, both fall in the same second.
  build: (dice, { count, samples = 100, traits }) => aladinDives(dice, Number(traits?.type ?? 0x3f), count, samples),
  cases: [
    { name: 'three-dives', model, count: 3, isVariant: true, exempt },
    {
      name: 'to-fingerprint',
      model,
      count: 5,
      stopAt: 3,
      departs: 'The serial number comes too late to choose a time by.',
    },
    { name: 'rejected-commands', model, count: 3, options: { rejectedCommands: 2 } },
    { name: 'full-log', model, count: 8, overflows: true, options: { logCapacity: 900 } },
    { name: 'dump', model, count: 3, operation: 'dump' },
    ...ALADINS.map(({ product, number }) => ({ name: slug(product), model, count: 3, traits: { type: number } })),
  ],
} satisfies Kit;
