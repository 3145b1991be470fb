import { Dice } from './dice.js';

/** How many of the places for a fault are tried: all under `npm run fuzz`, else as many as `SAMPLES` says. */
export const SAMPLES = process.env.FUZZ ? Infinity : Number(process.env.SAMPLES ?? 3);

/** Each seed takes others, so that a few per test add up across the tests. `favoured` make up half. */
export function sample<T>(all: T[], seed: string, favoured: T[] = all, count = SAMPLES) {
  if (count >= all.length) return all;
  const dice = new Dice(seed);
  const chosen = new Set<T>();
  while (chosen.size < count) chosen.add(dice.pick(dice.chance(0.5) ? favoured : all));
  return [...chosen];
}
