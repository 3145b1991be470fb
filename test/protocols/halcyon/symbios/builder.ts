import { joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { be16, depths, le16, le32, noisy, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface SymbiosPlan {
  /** Of the log, or 0 for a log without that record. */
  version: number;
  mode: number;
  number: number;
  start: Date;
  samples: number;
  hasFooter: boolean;
  /** It lists its gases in slots, and does not name them at each switch. */
  hasSlots: boolean;
  /** Records that are added at the end of the profile. */
  more?: number[][];
}

export function symbiosDive(dice: Dice, plan: SymbiosPlan) {
  const { version, mode, hasSlots } = plan;
  const records: (Uint8Array | number[])[] = [];
  const add = (type: number, size: number, values: Values = {}) =>
    records.push(noisy(dice, size, { 0: [type, size], ...values }));
  const start = plan.start.getTime() / 1000 - 1_609_459_200 + dice.int(0, 59);
  const interval = dice.pick([1, 2, 5, 10]);
  const mixes = range(3).map((slot) => [18 + 16 * slot + dice.int(0, 9), dice.pick([0, 20, 35])]);
  const ppo2 = () => range(3).map(() => dice.int(60, 140));
  const degrees = (limit: number) => le32(dice.int(-limit * 1e6, limit * 1e6) >>> 0);

  if (version) add(0x0f, 4, { 2: be16(version) });
  add(0x01, 64, {
    10: interval,
    13: mode,
    14: dice.int(-11, 12) & 0xff,
    16: le16(dice.int(900, 1040)),
    18: le16(plan.number),
    24: le32(dice.isUndated ? 0xffff_ffff : start),
  });
  if (hasSlots) [...mixes, [0, 0]].forEach((mix, slot) => add(0x11, 8, { 2: slot + 1, 3: mix }));

  let slot = 0;
  depths(dice, plan.samples).forEach((depth, index) => {
    const pressure = Math.round(2200 - (1500 * index) / plan.samples) - dice.int(0, 9);
    const sometimes = (chance: number, ...record: Parameters<typeof add>) => dice.chance(chance) && add(...record);
    add(0x03, 4, { 2: le16(Math.round(depth * 100)) });
    if (dice.isSteady) return void add(0x04, 4, { 2: le16(280) });
    sometimes(0.5, 0x04, 4, { 2: le16(dice.int(20, 300)) });
    if (mode !== 4) {
      sometimes(0.3, 0x0a, 16, { 3: dice.pick([0, 0, 3, 9]), 8: le16(dice.pick([0, dice.int(60, 3000)])) });
      sometimes(0.15, 0x0b, 4, { 2: [dice.int(20, 50), dice.int(60, 95)] });
      if (dice.chance(0.2)) {
        slot = dice.int(0, 2);
        if (hasSlots) sometimes(0.5, 0x11, 8, { 2: slot + 1, 3: mixes[slot] });
        else add(0x02, 4, { 2: mixes[slot] });
      }
      sometimes(0.4, 0x06, 12, { 2: slot + 1, 6: le16(pressure), 8: le16(500 + slot) });
    }
    if (mode === 1) sometimes(0.5, 0x0d, 12, { 2: ppo2(), 8: le16(pressure), 10: le16(500) });
    if (mode === 2) sometimes(0.5, 0x09, 8, { 2: ppo2() });
    if (mode >= 3) sometimes(0.5, 0x12, 8, { 2: dice.int(0, 3), 6: le16(pressure * 10) });
    sometimes(0.2, 0x0e, 4, { 2: le16(dice.int(0, 359)) });
    sometimes(0.1, 0x08, 12, { 4: degrees(180), 8: degrees(90) });
    const [type, size] = dice.pick([
      [0x05, 4],
      [0x07, 68],
      [0x10, 4],
      [0x13, 6],
      [0x14, 4],
      [0x15, 6],
      [0x15, 8],
    ]);
    sometimes(0.3, type, size);
  });
  records.push(...(plan.more ?? []));
  if (plan.hasFooter) add(0x0c, 16, { 8: le32(start + plan.samples * interval + dice.int(0, 9)) });
  return joinBytes(records);
}
