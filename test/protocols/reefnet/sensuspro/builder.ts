import { bytes } from '../../../../src/streams/index.js';
import { depths, le16, le32 } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export function proDive(dice: Dice, timestamp: number, samples: number) {
  const feetPerMetre = dice.pick([3.2, 8]);
  const profile = depths(dice, samples).flatMap((metres) =>
    le16((dice.reading(30, 95) << 9) | (33 + Math.round(metres * feetPerMetre))),
  );
  return bytes(le32(0), le16(dice.pick([1, 10, 127])), le32(timestamp), profile, 0xff, 0xff);
}
