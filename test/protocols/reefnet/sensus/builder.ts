import { bytes } from '../../../../src/streams/index.js';
import { depths, le32, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

/** A dive through these depths in feet, and then the 17 shallow samples that end it. */
export function diveThrough(dice: Dice, timestamp: number, feet: number[]) {
  const samples = [...feet, ...range(17).map(() => dice.reading(-1, 2))].flatMap((depth, index) =>
    index % 6 === 0 ? [depth + 13, dice.reading(30, 90)] : [depth + 13],
  );
  return bytes(0xff, dice.pick([5, 10, 30]), le32(timestamp), 0xfe, samples);
}

export function sensusDive(dice: Dice, timestamp: number, samples: number) {
  const feet = depths(dice, samples).map((metres) => 3 + Math.round(metres * 3.2));
  // One shallow sample short of an end.
  if (dice.chance(0.3)) feet.splice(2, 0, ...range(16).map(() => 2));
  return diveThrough(dice, timestamp, feet);
}
