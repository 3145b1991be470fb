import { bytes } from '../../../../src/streams/index.js';
import type { Dice } from '../../../support/dice.js';
import { changes, filler } from '../common/delta-builder.js';

export function solutionDive(dice: Dice, index: number, samples: number) {
  const plunge = dice.int(0, 20);
  return bytes(
    filler(dice, 3),
    index % 3 === 1 ? [0x7d, plunge, 0x83, -plunge & 0xff] : [],
    changes(dice, samples, [[0x7e], [0x7f], [0x81]]),
    [0x80, dice.int(0, 2)],
  );
}
