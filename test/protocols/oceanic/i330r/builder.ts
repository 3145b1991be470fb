import { bytes, joinBytes } from '../../../../src/streams/bytes/bytes.js';
import { ringAddress, type Ring } from '../../../../src/streams/index.js';
import { depths, le16, le32, noisy, put, range, startOf } from '../../../support/building.js';
import type { Dice } from '../../../support/dice.js';

interface Plan {
  isDsx: boolean;
  /** Counted from the oldest. */
  index: number;
  mode: number;
  samples: number;
  ring: Ring;
  /** Where the profile begins. */
  address: number;
}

const tenthsOfFeet = (metres: number) => le16(Math.round(metres * 32.8));

function scubaSamples(dice: Dice, { isDsx, mode, samples, index }: Plan) {
  const size = isDsx ? 32 : 16;
  const stored = depths(dice, samples).map((depth, place) => {
    // In the DSX's gauge modes a sample may name no tank.
    const tank = mode >= 3 && place === 0 ? 0 : 1 + (dice.isSteady ? 0 : Math.floor((6 * place) / samples));
    return noisy(dice, size, {
      0: (tank << 4) | dice.reading(0, 15),
      2: [...tenthsOfFeet(depth), ...le16(dice.reading(0, 599)), ...le16(dice.reading(1, 300))],
      8: [[0, 0, 10, 25][dice.reading(0, 3)], dice.reading(20, 160), ...le16(dice.reading(400, 900))],
      14: le16(dice.reading(500, 3300)),
    });
  });
  if (index === 0) stored.splice(3, 0, new Uint8Array(size), new Uint8Array(size).fill(0xff));
  if (index === 0 && !isDsx) stored.splice(6, 0, noisy(dice, 16, { 0: [0xbb, 0x00, 0x45] }));
  return stored;
}

function headerOf(dice: Dice, { isDsx }: Plan) {
  const header = noisy(dice, isDsx ? 256 : 80, { 36: dice.pick([2, 5, 15, 30]) });
  if (dice.isSteady) return header;
  if (!isDsx) return put(header, { 16: [20, dice.pick([0, 21]), dice.int(22, 100)] });
  for (const list of range(3)) {
    put(header, {
      [0x89 + 16 * list]: range(6).map(() => dice.pick([0, 18, 20, 32, 50])),
      [0xb9 + 16 * list]: range(6).map(() => dice.pick([0, 20, 45])),
    });
  }
  return header;
}

export function i330rDive(dice: Dice, plan: Plan) {
  const { isDsx, mode, ring, address } = plan;
  const samples =
    mode === 2 && !isDsx
      ? depths(dice, plan.samples).map((depth) => noisy(dice, 4, { 0: tenthsOfFeet(depth) }))
      : scubaSamples(dice, plan);
  const footer = noisy(dice, isDsx ? 64 : 48, {
    10: [...tenthsOfFeet(dice.int(20, 150)), ...tenthsOfFeet(dice.int(5, 19))],
  });
  const header = headerOf(dice, plan);
  if (isDsx) put(footer, { 8: le16(plan.samples * header[36]) });
  const profile = bytes(header, joinBytes(samples), footer);
  const start = startOf(dice, plan.index);
  const entry = put(new Uint8Array(isDsx ? 512 : 64), {
    0: dice.bytes(48),
    3: [
      start.getUTCHours(),
      start.getUTCMinutes(),
      start.getUTCDate(),
      dice.isUndated ? 0 : start.getUTCMonth() + 1,
      start.getUTCFullYear() - 2000,
    ],
    8: [...le32(address), ...le32(ringAddress(ring, address + profile.length))],
    [isDsx ? 45 : 2]: mode,
  });
  return bytes(entry, profile);
}
