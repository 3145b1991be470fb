import { bytes, littleEndian } from '../../../../src/streams/bytes/bytes.js';
import { depths, le16, noisy, range, type Values } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

export interface Plan {
  start: Date;
  mode: number;
  samples: number;
  firstGas?: number;
}

function eventBytes(dice: Dice, gases: number) {
  const bits = dice.int(0, 7) | (dice.int(0, 15) << 4);
  const mix = () => [dice.pick([21, 50]), dice.pick([0, 35])];
  return {
    before: [bits, ...(bits & 0x10 ? mix() : []), ...(bits & 0x20 ? [dice.int(1, gases)] : [])],
    after: [...(bits & 0x40 ? [dice.int(70, 140)] : []), ...(bits & 0x80 ? mix() : [])],
  };
}

/** What the first OSTCs' dives and the Frog's have in common: the values in the header, and the profile. */
export function earlyParts(dice: Dice, plan: Plan, summaryAt: number, gases: number) {
  const all: [size: number, write: (size: number) => number[]][] = [
    [2, () => le16(dice.reading(20, 240))],
    [2, () => [dice.isSteady ? 0 : dice.pick([0, 0, 6]), dice.reading(0, 240)]],
    [1, () => [dice.reading(0, 99)]],
    [dice.pick([3, 9]), (size) => range(size).map(() => dice.reading(0, 160))],
    [15, (size) => range(size).map(() => dice.reading(0, 99))],
    [dice.pick([1, 2]), (size) => littleEndian(dice.reading(0, 100 * size), size)],
  ];
  const channels = all.map(([size, write]) => ({ size, write, divisor: dice.pick([0, 1, 2, 6, 12]) }));
  const profile = depths(dice, plan.samples).flatMap((depth, index) => {
    const { before, after } = !dice.isSteady && dice.chance(0.4) ? eventBytes(dice, gases) : { before: [], after: [] };
    const due = channels.filter(({ divisor }) => divisor > 0 && (index + 1) % divisor === 0);
    const extras = [...before, ...due.flatMap(({ size, write }) => write(size)), ...after];
    // A depth that is a multiple of four holds no byte of a marker.
    return [...le16(Math.round(depth * 25) * 4), extras.length | (before.length > 0 ? 0x80 : 0), ...extras];
  });
  const { start } = plan;
  const values: Values = {
    0: [0xfa, 0xfa],
    [summaryAt]: [
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      start.getUTCDate(),
      start.getUTCFullYear() - 2000,
      start.getUTCHours(),
      start.getUTCMinutes(),
      ...le16(dice.int(500, 9000)),
      ...le16(dice.int(5, 240)),
      dice.int(0, 59),
      ...le16(dice.int(-2, 240)),
      ...le16(dice.int(900, 1010)),
    ],
    31: plan.firstGas ?? dice.int(1, gases),
    36: [
      dice.pick([2, 10]),
      ...channels.map(({ size, divisor }) => (size << 4) | divisor),
      dice.pick([0, 100, 102, 104, 105]),
    ],
  };
  const extension: Values = {
    45: [...le16(dice.int(300, 3000)), ...le16(dice.int(300, 18_000)), dice.int(20, 50), dice.int(60, 95), plan.mode],
  };
  return { values, extension, profile: [...profile, 0xfd, 0xfd] };
}

export const withHeader = (dice: Dice, size: number, values: Values, profile: number[]) =>
  bytes(noisy(dice, size, values), profile);
