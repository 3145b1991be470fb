import { bigEndian, littleEndian } from '../../src/streams/bytes/bytes.js';
import { range } from '../../src/testing/contract/dice.js';
import type { Dice } from './dice.js';

export { range };

export const le16 = (value: number) => littleEndian(value, 2);
export const le32 = (value: number) => littleEndian(value, 4);
export const be16 = (value: number) => bigEndian(value, 2);
export const be32 = (value: number) => bigEndian(value, 4);

export type Values = Record<number, number | ArrayLike<number>>;

export function put(data: Uint8Array, values: Values) {
  for (const [at, value] of Object.entries(values)) data.set(typeof value === 'number' ? [value] : value, Number(at));
  return data;
}

/** Values on a background of noise, so that a parser which reads a wrong offset or mask disagrees with the reference. */
export const noisy = (dice: Dice, size: number, values: Values = {}) =>
  put(dice.isSteady ? new Uint8Array(size) : dice.bytes(size), values);

/** Depths in metres: down, along and up. */
export function depths(dice: Dice, count: number) {
  const deepest = dice.int(8, 45);
  if (dice.isSteady) return range(count).map((index) => (index % (count - 1) === 0 ? deepest / 2 : deepest));
  return range(count).map(
    (index) => deepest * Math.sin((Math.PI * (index + 1)) / (count + 1)) ** 0.6 + dice.fraction(),
  );
}

/** The start of a logbook's dive number `index`, counted from the oldest. */
export const startOf = (dice: Dice, index: number) =>
  new Date(Date.UTC(2021, 2, 1 + index, dice.int(0, 23), dice.int(0, 59)));
