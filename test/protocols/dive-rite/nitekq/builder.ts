import { bytes } from '../../../../src/streams/index.js';
import { be16, depths, noisy, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

const GASES = [
  [21, 0],
  [32, 0],
  [21, 35],
  [50, 0],
];

export function nitekDive(dice: Dice, index: number, samples: number) {
  const start = startOf(dice, index);
  const isMetric = index % 2 === 0;
  const units = (dice.int(0, 255) & ~0x04) | (isMetric ? 0x04 : 0);
  let isClosed = false;
  const newLeg = () => {
    const [oxygen, helium] = dice.pick(GASES);
    isClosed = index % 3 === 1 && dice.chance(0.8);
    return bytes(noisy(dice, 7, { 0: [0xff, 4], 5: [oxygen, helium] }), 0xff, isClosed ? 3 : 2);
  };
  return bytes(
    [start.getUTCFullYear() - 2000, dice.isUndated ? 0 : start.getUTCMonth() + 1, start.getUTCDate()],
    [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)],
    noisy(dice, 27, { 0: [0xff, 1], 0x10: [units, dice.pick([1, 5, 30])] }),
    ...depths(dice, samples).map((metres, place) =>
      bytes(
        place === 0 || (!dice.isSteady && dice.chance(0.15)) ? newLeg() : [],
        be16(Math.round(metres * (isMetric ? 10 : 32.8))),
        isClosed ? [dice.reading(40, 150)] : [],
      ),
    ),
  );
}
