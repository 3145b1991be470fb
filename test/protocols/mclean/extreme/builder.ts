import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, le32, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  start: Date;
  mode: number;
  water: number;
  samples: number;
}

export function extremeDive(dice: Dice, { start, mode, water, samples }: Plan) {
  const ticks = (start.getTime() - Date.UTC(2000, 0, 1)) / 1000;
  const surface = dice.int(900, 1030);
  const header = noisy(dice, 94, {
    0: 0,
    1: range(8).flatMap(() => (dice.isSteady ? [21, 0] : [dice.int(18, 50), dice.pick([0, 20, 45])])),
    19: range(4).map(() => dice.reading(40, 150)),
    30: le16(surface),
    35: water,
    44: mode,
    45: le32(ticks),
    57: le32(ticks + 10 * samples + dice.int(0, 9)),
    61: [dice.int(0, 15), dice.int(16, 30)],
    67: le16(surface + dice.int(800, 4500)),
    69: le16(surface + dice.int(-20, 800)),
    92: le16(samples),
  });
  let flags = 0;
  const profile = depths(dice, samples).map((depth, index) => {
    if (!dice.isSteady && (index === 0 || dice.chance(0.3))) flags = dice.int(0, 255);
    return bytes(le16(Math.round(depth * 10)), dice.reading(0, 30), flags);
  });
  return joinBytes([header, ...profile]);
}
