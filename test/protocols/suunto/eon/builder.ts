import { toBcd } from '../../../../src/streams/bytes/fields.js';
import type { Dice } from '../../../support/dice.js';
import { eonDive, startParts } from '../common/delta-builder.js';

export const buildDive = (dice: Dice, index: number, samples: number) =>
  eonDive(dice, index, samples, startParts(dice, index).map(toBcd), 40 + dice.int(-2, 30));
