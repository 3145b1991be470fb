import { bytes, fromHex } from '../../../../src/streams/bytes/bytes.js';
import { toBcd } from '../../../../src/streams/bytes/fields.js';
import { depths, noisy, range, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  index: number;
  samples: number;
  isImperial: boolean;
  /** Which of each twelve depths is the placeholder. */
  phase: number;
}

const digitsOf = (values: number[]) => values.map((value) => String(value).padStart(3, '0')).join('');
const table = (values: number[]) => fromHex(digitsOf(values) + (values.length % 2 ? '0' : ''));

export function aqualandDive(dice: Dice, { index, samples, isImperial, phase }: Plan) {
  const profile = depths(dice, samples).map((depth) => Math.round(depth * (isImperial ? 3.28 : 10)));
  // The last temperature may be missing.
  const temperatures = range(Math.floor(samples / 60) + dice.int(0, 1)).map(() =>
    isImperial ? dice.reading(40, 90) : dice.reading(40, 310),
  );
  const start = startOf(dice, index * 9);
  const year = dice.int(1994, 2025);
  const header = noisy(dice, 32, {
    4: isImperial ? 0xa6 : dice.int(0, 0xa5),
    5: [
      Math.floor(year / 100),
      year % 100,
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      Math.min(28, start.getUTCDate()),
    ].map(toBcd),
    10: [start.getUTCHours(), start.getUTCMinutes(), dice.int(0, 59)].map(toBcd),
    0x12: fromHex(digitsOf([Math.max(0, ...profile)]) + dice.int(0, 9)),
    0x16: fromHex(dice.int(0, 9) + digitsOf([Math.ceil(samples / 12)])),
    31: dice.int(0, 0xfe),
  });
  const stored = profile.map((depth, place) => (place % 12 === phase ? 999 : depth));
  const data = bytes(header, table(stored), 0xef, table(temperatures), 0xff);
  return bytes(data, new Uint8Array(-data.length & 31).fill(0xff));
}
