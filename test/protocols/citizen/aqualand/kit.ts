import { aqualand } from '../../../../src/protocols/citizen/aqualand/index.js';
import { range } from '../../../support/building.js';
import type { Kit } from '../../../support/kit.js';
import { aqualandDive } from './builder.js';

const model = aqualand.defaultModel;
const exempt = {
  'several-dives': 'The watch sends one dive.',
  'skips-held': 'The dive comes whole, and its transfer has no way out.',
};

export default {
  realData: 'nothing',
  hasChecksum: false,
  hasUnlabelledAnswers: true,
  hasNoSerial: true,
  canDelete: false,
  build: (dice, { count, samples = 61, traits }) =>
    range(count)
      .map((index) =>
        aqualandDive(dice, {
          index,
          samples,
          isImperial: traits?.isImperial === true,
          phase: (traits?.phase as number) ?? 11,
        }),
      )
      .reverse(),
  cases: [
    { name: 'plain', model, count: 1, isVariant: true, exempt },
    { name: 'to-fingerprint', model, count: 1, stopAt: 0 },
    { name: 'only-the-newest', model, count: 2, overflows: true },
    { name: 'long', model, count: 1, samples: 1300 },
    { name: 'opens-with-placeholder', model, count: 1, traits: { phase: 0 } },
    { name: 'dump', model, count: 1, operation: 'dump' },
    // Each table ends on a whole byte and on half of one, at many places in a packet.
    ...[0, 1, 2, 12, 19, 20, 21, 59, 60, 61, 120, 121, 180, 245].flatMap((samples) =>
      [false, true].map((isImperial) => ({
        name: `${isImperial ? 'imperial' : 'metric'}-${samples}`,
        model,
        count: 1,
        samples,
        traits: { isImperial },
      })),
    ),
  ],
} satisfies Kit;
