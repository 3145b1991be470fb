import { finalBlock } from '../../../../src/protocols/shearwater/predator/emulator.js';
import { joinBytes, slices } from '../../../../src/streams/bytes/bytes.js';
import { be16, put } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';
import { petrelDive, type Plan } from '../petrel/builder.js';

/** A legacy dive with the first half of each sample, padded to whole blocks. */
export function predatorDive(dice: Dice, number: number, plan: Omit<Plan, 'isLegacy'>) {
  const legacy = petrelDive(dice, { ...plan, isLegacy: true });
  const samples = [...slices(legacy.subarray(128, 128 + 32 * plan.samples), 32)].map((each) => each.subarray(0, 16));
  return joinBytes([
    put(legacy.slice(0, 128), { 2: be16(number) }),
    ...samples,
    new Uint8Array((8 - (plan.samples % 8)) * 16),
    put(legacy.slice(-256, -128), { 2: be16(number) }),
    finalBlock(plan.model),
  ]);
}
