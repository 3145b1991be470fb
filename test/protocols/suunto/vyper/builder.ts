import { bytes } from '../../../../src/streams/index.js';
import type { Dice } from '../../../support/dice.js';
import { changes, eonDive, filler, pressures, startParts } from '../common/delta-builder.js';

const EVENTS = [[0x7a], [0x7b], [0x7c], [0x7d], [0x7e], [0x7f], [0x81]];

export const spyderDive = (dice: Dice, index: number, samples: number) =>
  eonDive(dice, index, samples, startParts(dice, index), dice.int(-2, 30));

export function vyperDive(dice: Dice, index: number, samples: number) {
  const isGauge = index % 3 === 2;
  const [begin, end] = pressures(dice, index);
  const oxygen = dice.pick([0, 32, 36]);
  const gasChanges = [oxygen || 21, 50, 99].map((percent) => [0x87, percent]);
  const temperature = () => dice.int(-2, 30) & 0xff;
  return bytes(
    filler(dice, 3),
    [dice.pick([10, 20, 30, 60]), dice.int(0, 8) | (isGauge ? 0x40 : 0) | dice.pick([0, 0x10, 0x20]), begin, oxygen],
    filler(dice, 1),
    temperature(),
    startParts(dice, index),
    changes(dice, samples, isGauge ? EVENTS : [...EVENTS, ...gasChanges]),
    [0x80, temperature(), temperature(), end],
    filler(dice, 1),
  );
}
