import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, noisy, range } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import type { Case } from '../../../support/kit.js';
import { depthWord, shortDate } from '../../mares/nemo/builder.js';

const [BEGIN, CAPACITY] = [0x1438, 32_000 - 0x1438];
const [LEONARDO, DRAKE] = [1, 6];

/** On a Leonardo, the reference misreads the stop bit and the lower ascent levels. Those have tests of their own. */
function sampleOf(dice: Dice, model: number, depth: number) {
  const [low, high] = depthWord(dice, depth);
  return model === LEONARDO ? [low, high & (high >= 0xc0 ? 0xf7 : 0x37)] : [low, high];
}

/** Successive dives. Those whose profile the later ones overwrite are left with their header. */
export function build(dice: Dice, { model, count, samples = 30, options }: Case) {
  let written = 2 * Math.floor(((options?.ringOffset ?? 0) * CAPACITY) / 2);
  const dives = range(count).map((index) => {
    const surface = () => bytes(dice.int(0, 59), dice.int(0, 254), 0x00, 0xff);
    const profile = joinBytes(
      depths(dice, samples).map((depth, place) =>
        bytes(model.number === DRAKE && place % 8 === 0 ? surface() : [], sampleOf(dice, model.number, depth)),
      ),
    );
    const opening = written;
    written += profile.length + 4;
    const header = noisy(dice, 82, {
      0x02: bytes(le16(BEGIN + (opening % CAPACITY)), le16(BEGIN + ((written - 2) % CAPACITY)), le16(samples)),
      0x08: shortDate(dice, index),
      0x17: dice.int(1, 2),
      0x19: dice.int(21, 50),
      0x20: bytes(le16(dice.int(50, 450)), dice.int(2, 30)),
    });
    return { opening, header, profile };
  });
  return dives
    .map(({ opening, header, profile }) => (written - opening > CAPACITY ? header : bytes(header, profile)))
    .reverse();
}
