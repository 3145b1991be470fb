import { littleEndian } from '../../../../src/streams/bytes/bytes.js';
import { le16, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import { earlyParts, withHeader, type Plan } from '../common/early-builder.js';

const RING = 0x200000;

export function frogDive(dice: Dice, plan: Plan & { number: number }) {
  const { values, extension, profile } = earlyParts(dice, plan, 9, 3);
  // Every other profile goes round the end of the ring.
  const begin = plan.number % 2 ? RING - dice.int(1, 20) : dice.int(0, RING / 2);
  const own = {
    2: [...littleEndian(begin, 3), ...littleEndian((begin + profile.length + 6) % RING, 3), 0x22],
    25: range(3).flatMap(() => (dice.isSteady ? [21, 0] : [dice.int(21, 99), dice.int(0, 60)])),
    52: le16(plan.number),
    254: [0xfb, 0xfb],
  };
  return withHeader(dice, 256, { ...values, ...extension, ...own }, profile);
}
