import { Dice } from './dice.js';

/** Four protocols that differ in all that matters to recovery. */
const THOROUGH = ['atom2 single-pages', 'iconhd ring', 'ostc3 compact-index', 'petrel native'];

/** At how many answers a fault is tried: at all under `npm run fuzz`, else at as many as `SAMPLES` says. */
export const samplesFor = (family: string, name: string) =>
  process.env.FUZZ ? Infinity : Number(process.env.SAMPLES ?? (THOROUGH.includes(`${family} ${name}`) ? 20 : 3));

/** Each seed takes others, so that a few per test add up across the tests. `favoured` come first, or make up half. */
export function sample<T>(all: T[], seed: string, count: number, favoured: T[] = all) {
  if (count >= all.length) return all;
  const dice = new Dice(seed);
  const chosen = new Set<T>(favoured !== all && new Set(favoured).size <= count ? favoured : []);
  while (chosen.size < count) chosen.add(dice.pick(dice.chance(0.5) ? favoured : all));
  return [...chosen];
}
