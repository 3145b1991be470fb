import { isHypoxic, openCircuit, ppo2At } from './breathing.js';
import { invalid, rounded } from './checks.js';
import type { Diver } from './diver.js';
import type { GasUse } from './gas-use.js';
import { mixName, PPO2 } from './gas.js';
import type { Planner } from './itinerary.js';
import type { Leg } from './route.js';
import type { Wording } from './wording.js';

/** The daily dose that the REPEX method allows on a long trip. */
const DAILY_OTU = 300;

/** Throws for a gas that cannot be breathed. A lean one may be passed through the shallows, with a warning. */
export function oxygenWarnings({ type, from, to }: Leg, planner: Planner): string[] {
  const { breathing } = to;
  const [shallow, deep] = [Math.min(from.depth, to.depth), Math.max(from.depth, to.depth)];
  const [least, most] = [ppo2At(breathing, shallow, planner), ppo2At(breathing, deep, planner)];
  const flush = ppo2At(openCircuit(breathing.gas), deep, planner);
  const told = (depth: number, ppo2: number): string =>
    `At ${planner.wording.depth(depth)}, ${mixName(breathing.gas)} has an oxygen pressure of ${ppo2.toFixed(2)} bar`;
  if (most > PPO2.most) throw invalid(`${told(deep, most)}, which is too high to breathe`);
  if (isHypoxic(most, planner))
    throw invalid(`${told(deep, most)}, which is too low to breathe`, 'Add a travel gas or a deco gas.');
  return [
    isHypoxic(least, planner) && `${told(shallow, least)}, which is too low to breathe: add a travel gas`,
    type === 'level' &&
      rounded(flush, 2) > (breathing.setpoint > 0 ? PPO2.deco : PPO2.working) &&
      `${told(deep, flush)}, which is above the usual limit`,
  ].filter((warning) => warning !== false);
}

export const doseWarnings = ({ cns, otu }: Diver): string[] =>
  [
    cns > 1 && `The CNS oxygen dose reaches ${Math.round(cns * 100)} % of its limit`,
    otu > DAILY_OTU &&
      `The oxygen dose of ${Math.round(otu)} OTU is above ${DAILY_OTU}, the daily limit on a long trip`,
  ].filter((warning) => warning !== false);

export function reserveWarnings({ gas, cylinder }: GasUse, wording: Wording): string[] {
  if (!cylinder || cylinder.endPressure >= cylinder.reserve) return [];
  const { endPressure, reserve } = cylinder;
  return [
    `The cylinder of ${mixName(gas)} ends at ${wording.pressure(endPressure, Math.floor)}, below its reserve of ${wording.pressure(reserve)}`,
  ];
}
