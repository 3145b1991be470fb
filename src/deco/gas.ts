import type { Gas } from '../dives/dive.js';
import { DEEPEST, invalid, rounded, within } from './checks.js';
import { depthAt, environmentOf, pressureAt, type EnvironmentOptions } from './environment.js';

/** In fractions of 1. The rest is nitrogen. */
export type Mix = Pick<Gas, 'oxygen' | 'helium'>;

/** In bar. */
export interface PartialPressures {
  oxygen: number;
  nitrogen: number;
  helium: number;
}

export const AIR: Mix = { oxygen: 0.21, helium: 0 };

/** Oxygen pressures in bar. Divers call oxygen at 6 m "1.6", though it is up to 1.63. */
export const PPO2 = { least: 0.16, working: 1.4, deco: 1.63, most: 1.65 };

export const nitrogenIn = ({ oxygen, helium }: Mix): number => Math.max(0, 1 - oxygen - helium);

const percent = (fraction: number): number => rounded(fraction * 100);

export function checked<T extends Mix>(gas: T): T {
  const oxygen = within('The fraction of oxygen', gas?.oxygen, 0.01, 1);
  const helium = within('The fraction of helium', gas.helium, 0, 1);
  if (oxygen + helium <= 1 + 1e-9) return gas;
  throw invalid(`${percent(oxygen)} % of oxygen and ${percent(helium)} % of helium are more than a whole gas`);
}

const NAMED = new Map([
  ['air', '21'],
  ['oxygen', '100'],
  ['o2', '100'],
]);

/** A comma is taken only before one decimal, since `21,35` may mean `21/35`. */
const PERCENTAGE = String.raw`(\d+(?:\.\d+|,\d)?)(?:\s*%)?`;
const MIX = new RegExp(
  String.raw`^(?:(?:eanx?|nx|nitrox|tm?x|trimix)[\s-]*)?${PERCENTAGE}(?:(?<=%)\s*o2)?(?:\s*/\s*${PERCENTAGE}(?:\s*he)?)?$`,
);

/** Reads oxygen and helium in percent, as `21/35` or `32%`, or `air`, `ean32` or `oxygen`. */
export function parseMix(text: string): Mix {
  const name = text.trim().toLowerCase();
  const [, oxygen, helium = 0] = MIX.exec(NAMED.get(name) ?? name)?.map((part) => part?.replace(',', '.')) ?? [];
  if (oxygen === undefined)
    throw invalid(`"${text}" is not a gas`, 'Write oxygen/helium in percent, as 21/35, or air, ean32 or oxygen.');
  return checked({
    oxygen: within(`The percentage of oxygen in "${text}"`, Number(oxygen), 1, 100) / 100,
    helium: within(`The percentage of helium in "${text}"`, Number(helium), 0, 99) / 100,
  });
}

/** A name that `parseMix` reads. */
export function mixName({ oxygen, helium }: Mix): string {
  if (helium > 0) return `${percent(oxygen)}/${percent(helium)}`;
  return { 21: 'air', 100: 'oxygen' }[percent(oxygen)] ?? `EAN${percent(oxygen)}`;
}

const shares = (gas: Mix, pressure: number): PartialPressures => ({
  oxygen: gas.oxygen * pressure,
  nitrogen: nitrogenIn(gas) * pressure,
  helium: gas.helium * pressure,
});

const checkedDepth = (depth: number): number => within('The depth in metres', depth, 0, DEEPEST);

/** As the gas leaves the regulator, and in the lungs, where water vapour thins it. */
export function partialPressures(
  gas: Mix,
  depth: number,
  options: EnvironmentOptions = {},
): { ambient: PartialPressures; inspired: PartialPressures } {
  const environment = environmentOf(options);
  const pressure = pressureAt(checkedDepth(depth), environment);
  return { ambient: shares(checked(gas), pressure), inspired: shares(gas, pressure - environment.waterVapour) };
}

const depthOfPpo2 = (gas: Mix, ppo2: number, options: EnvironmentOptions): number =>
  depthAt(within('The oxygen pressure in bar', ppo2, 0.1, 3) / checked(gas).oxygen, environmentOf(options));

/** The MOD, at an oxygen pressure of 1.4 bar unless `ppo2` says otherwise. It is negative if even the surface is too deep. */
export const maxOperatingDepth = (gas: Mix, options: EnvironmentOptions & { ppo2?: number } = {}): number =>
  depthOfPpo2(gas, options.ppo2 ?? PPO2.working, options);

/** Where a gas reaches an oxygen pressure of 0.16 bar, or `ppo2`. */
export const minOperatingDepth = (gas: Mix, options: EnvironmentOptions & { ppo2?: number } = {}): number =>
  Math.max(0, depthOfPpo2(gas, options.ppo2 ?? PPO2.least, options));

/** The END: the depth at which air is as narcotic. Oxygen counts as narcotic, unless the options say otherwise. */
export function equivalentNarcoticDepth(
  gas: Mix,
  depth: number,
  options: EnvironmentOptions & { isOxygenNarcotic?: boolean } = {},
): number {
  const environment = environmentOf(options);
  const narcotic = (mix: Mix): number => (options.isOxygenNarcotic === false ? nitrogenIn(mix) : 1 - mix.helium);
  const pressure = (pressureAt(checkedDepth(depth), environment) * narcotic(checked(gas))) / narcotic(AIR);
  return Math.max(0, depthAt(pressure, environment));
}
