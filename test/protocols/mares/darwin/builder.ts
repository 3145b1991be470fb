import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { be16, depths, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import type { Case } from '../../../support/kit.js';
import { depthWord, shortDate } from '../nemo/builder.js';

function dive(dice: Dice, hasTank: boolean, index: number, count: number) {
  const [year, ...rest] = shortDate(dice, index);
  const header = noisy(dice, hasTank ? 60 : 52, {
    0x00: bytes(be16(2000 + year), rest, be16(count), be16(dice.int(50, 450)), dice.int(-2, 30) & 0xff),
    0x0c: (dice.int(0, 63) << 2) | (index % 3),
    0x0e: dice.int(22, 50),
    0x13: dice.int(70, 180),
    0x17: bytes(be16(dice.int(180, 300)), be16(dice.int(30, 90))),
  });
  const samples = depths(dice, count).map((depth) =>
    bytes(depthWord(dice, depth), hasTank ? [dice.reading(0, 2)] : []),
  );
  return bytes(header, joinBytes(samples));
}

export const build = (dice: Dice, { model, count, samples = 24 }: Case) =>
  range(count)
    .map((index) => dive(dice, model.number === 1, index, samples))
    .reverse();
