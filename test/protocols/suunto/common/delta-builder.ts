import { bytes } from '../../../../src/streams/index.js';
import { depths, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

/** A byte that is neither of the two marks. */
const unmarked = (dice: Dice) =>
  dice.until(
    () => dice.int(1, 255),
    (value) => value !== 0x80 && value !== 0x82,
  );

export const filler = (dice: Dice, size: number) => bytes(range(size).map(() => (dice.isSteady ? 0 : unmarked(dice))));

/** Changes of depth in feet that end near the surface, with some of `codes` between them. */
export function changes(dice: Dice, count: number, codes: number[][]) {
  const feet = [0, ...depths(dice, count - 1).map((metres) => Math.round(metres * 2.5)), 3];
  return range(count).flatMap((index) => [
    (feet[index + 1] - feet[index]) & 0xff,
    ...(dice.chance(0.25) && !dice.isSteady ? dice.pick(codes) : []),
  ]);
}

/** One of the years from 1990 to 2025, and a day that no other dive has. */
export const startParts = (dice: Dice, index: number) => [
  dice.int(1990, 2025) % 100,
  ...(dice.isUndated ? [0, 0] : [1 + (Math.floor(index / 28) % 12), 1 + (index % 28)]),
  dice.int(0, 23),
  dice.int(0, 59),
];

export const pressures = (dice: Dice, index: number) =>
  index % 4 === 3 ? [0, 0] : [dice.int(90, 120), dice.int(15, 60)];

/** A dive of an Eon or a Spyder. */
export function eonDive(dice: Dice, index: number, samples: number, start: number[], temperature: number) {
  const [begin, end] = pressures(dice, index);
  const flags = dice.int(3, 0x7f) | (index % 3 === 1 ? 0x80 : 0);
  return bytes(
    filler(dice, 3),
    dice.pick([20, 30, 60]),
    flags,
    flags & 0x80 ? dice.int(22, 50) : begin,
    start,
    changes(dice, samples, [[0x7d], [0x7e], [0x7f], [0x81]]),
    [0x80, temperature & 0xff, flags & 0x80 ? 10 : end],
  );
}
