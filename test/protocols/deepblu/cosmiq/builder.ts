import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, noisy, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  /** Counted from the oldest. */
  index: number;
  activity: number;
  samples: number;
  /** How many erased samples end the profile. */
  erased: number;
}

export function cosmiqDive(dice: Dice, { index, activity, samples, erased }: Plan) {
  const start = startOf(dice, index);
  const surface = dice.int(850, 1040);
  // The last is a little above the surface.
  const pressures = depths(dice, samples).map(
    (depth, place) => surface + (place === samples - 1 ? -3 : Math.round(depth * 100)),
  );
  const header = noisy(dice, 36, {
    2: [activity, dice.int(21, 40), ...le16(surface | (dice.int(0, 7) << 13))],
    6: [
      ...le16(start.getUTCFullYear()),
      start.getUTCDate(),
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      start.getUTCMinutes(),
      start.getUTCHours(),
    ],
    12: le16(dice.int(20, 300)),
    22: le16(Math.max(surface + 200, ...pressures)),
    26: activity === 4 ? 1 : 20,
  });
  const profile = joinBytes(pressures.map((pressure) => [...le16(dice.reading(20, 320)), ...le16(pressure)]));
  return bytes(header, profile, new Uint8Array(4 * erased).fill(0xff));
}
