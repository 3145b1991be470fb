import type { DecoGas } from './ascent.js';
import { invalid, within } from './checks.js';
import { pressureAt, type Environment } from './environment.js';
import { mixName, type Mix } from './gas.js';
import { contentOf, HIGHEST_PRESSURE, pressureOf } from './real-gas.js';
import type { Leg } from './route.js';
import type { Wording } from './wording.js';

export interface Cylinder {
  /** The water capacity in litres. */
  volume: number;
  /** In bar, at the start of the dive. */
  pressure: number;
  /** The bar that should be left. The default is 50. */
  reserve?: number;
}

export interface PlannedGas extends DecoGas {
  cylinder?: Cylinder;
}

export interface GasUse {
  gas: Mix;
  /** At 1 bar. What a rebreather uses is not counted. */
  litres: number;
  cylinder?: Required<Cylinder> & {
    endPressure: number;
    /** For the bottom gas: the least to leave the bottom with, for two divers in trouble to reach the next gas. */
    minimumPressure?: number;
  };
}

/** `rate` is the diver's consumption, in litres a minute at 1 bar. */
export const litresOf = (gas: Mix, legs: readonly Leg[], rate: number, environment: Environment): number =>
  legs
    .filter(({ to }) => to.breathing.gas === gas && to.breathing.setpoint === 0)
    .map(({ from, to }) => (rate * pressureAt((from.depth + to.depth) / 2, environment) * (to.time - from.time)) / 60)
    .reduce((sum, litres) => sum + litres, 0);

export function gasUseOf(
  { oxygen, helium, cylinder }: PlannedGas,
  litres: number,
  wording: Wording,
  emergencyLitres?: number,
): GasUse {
  const gas = { oxygen, helium };
  if (!cylinder) return { gas, litres };
  const volume = within('The volume of a cylinder in litres', cylinder.volume, 0.1, 1000);
  const pressure = within('The pressure of a cylinder in bar', cylinder.pressure, 1, HIGHEST_PRESSURE);
  const reserve = within('The reserve in bar', cylinder.reserve ?? 50, 0, HIGHEST_PRESSURE);
  const content = contentOf(gas, volume, pressure);
  if (litres > content) {
    const amounts = `it holds ${wording.gas(content, Math.floor)} ${wording.gasUnit.name}, and the dive needs ${wording.gas(litres, Math.ceil)}`;
    throw invalid(`The cylinder of ${mixName(gas)} runs dry: ${amounts}`);
  }
  const endPressure = pressureOf(gas, volume, content - litres);
  const minimum = emergencyLitres !== undefined && { minimumPressure: pressureOf(gas, volume, emergencyLitres) };
  return { gas, litres, cylinder: { volume, pressure, reserve, endPressure, ...minimum } };
}
