import { MEMORY } from '../../../../src/protocols/oceanic/veo250/models.js';
import { put } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import { reactProDive } from '../atom2/builder.js';

/** The React Pro's dive, with a likely temperature also where the Veos have theirs. */
export function veoDive(dice: Dice, address: number, samples: number, rate: number) {
  const dive = reactProDive(dice, { memory: MEMORY, address, samples });
  for (let sample = 0; sample < samples; sample++) dive[40 + 8 * sample + 7] = [12, 40, 55, 70, 85][dice.reading(0, 4)];
  return put(dive, { 0x27: (dive[0x27] & 0xfc) | rate });
}
