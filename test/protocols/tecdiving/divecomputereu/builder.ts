import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { be16, be32, depths, noisy } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export function tecDive(dice: Dice, start: Date, number: number, samples: number) {
  const temperature = () => dice.reading(-2, 32) & 0xff;
  const header = noisy(dice, 100, {
    0: be16(number),
    2: dice.isUndated ? [0, 0, 0] : [start.getUTCFullYear() - 2000, start.getUTCMonth() + 1, start.getUTCDate()],
    5: [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)],
    14: be16(dice.int(800, 1050)),
    17: temperature(),
    23: be16(dice.int(1, 300)),
    // In whole metres, since the reference drops the fractions.
    27: be16(dice.int(3, 30) * 100),
    29: be16(dice.int(30, 120) * 10),
    36: be32(samples),
    41: [temperature(), temperature()],
    47: dice.pick([1, 5, 10]),
  });
  const profile = depths(dice, samples).map((metres) =>
    noisy(dice, 8, {
      0: [temperature(), dice.reading(2, 16)],
      2: be16(Math.round(metres * 10)),
      4: dice.reading(4, 14),
    }),
  );
  return joinBytes([header, ...profile]);
}
