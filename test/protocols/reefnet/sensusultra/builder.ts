import { bytes } from '../../../../src/streams/index.js';
import { depths, le16, le32 } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export const THRESHOLD = 1111;

/** A dive through these pressures in millibars. */
export function diveThrough(dice: Dice, timestamp: number, pressures: number[]) {
  const settings = [dice.pick([1, 10, 300]), THRESHOLD, 15, dice.pick([1, 2, 4])].flatMap(le16);
  const profile = pressures.flatMap((pressure) => [...le16(dice.reading(27_100, 30_500)), ...le16(pressure)]);
  return bytes(le32(0), le32(timestamp), settings, profile, le32(0xffff_ffff));
}

export function ultraDive(dice: Dice, timestamp: number, samples: number) {
  const pressures = depths(dice, samples).map((metres) => 1013 + Math.round(metres * 100));
  // Some time stamps begin with a zero, which lengthens the start mark.
  const stamp = dice.chance(0.3) ? timestamp & ~0xff : timestamp;
  return diveThrough(dice, stamp, [...pressures, THRESHOLD, THRESHOLD - 1, 990]);
}
