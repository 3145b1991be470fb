import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, noisy } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export const sp2Dive = (dice: Dice, start: Date, samples: number) =>
  joinBytes([
    noisy(dice, 32, {
      0: le16(samples),
      2: [start.getUTCDate(), dice.isUndated ? 0 : start.getUTCMonth() + 1, start.getUTCFullYear() - 2000],
      5: [dice.int(0, 59), start.getUTCMinutes(), start.getUTCHours(), dice.int(0, 59), dice.int(0, 5)],
      0x14: [dice.int(300, 6000), dice.int(200, 300), dice.int(50, 200)].flatMap(le16),
    }),
    ...depths(dice, samples).map((depth) =>
      le32(
        Math.round(depth * 100) +
          dice.reading(180, 520) * 2 ** 14 +
          (dice.isSteady ? 0 : dice.pick([0, dice.int(40, 180)])) * 2 ** 24,
      ),
    ),
  ]);
