import { depthAt, pressureAt, type Environment } from './environment.js';
import { AIR, nitrogenIn, PPO2, type Mix } from './gas.js';

export interface Breathing {
  /** On a rebreather, the diluent. */
  gas: Mix;
  /** In bar, or 0 on open circuit. */
  setpoint: number;
}

export const openCircuit = (gas: Mix): Breathing => ({ gas, setpoint: 0 });

/** In bar. A list keeps its numbers in place, where an object would allocate each, twice a step. */
export type Inspired = readonly [oxygen: number, nitrogen: number, helium: number];

/** What reaches the lungs. A loop holds its set point where the depth allows, and the diluent's inert gases fill the rest. */
export function inspired({ gas, setpoint }: Breathing, depth: number, environment: Environment): Inspired {
  const dry = pressureAt(depth, environment) - environment.waterVapour;
  const isOpen = setpoint === 0 || gas.oxygen === 1;
  const oxygen = isOpen ? gas.oxygen * dry : Math.min(setpoint, dry);
  const source = isOpen ? dry : (dry - oxygen) / (1 - gas.oxygen);
  return [oxygen, nitrogenIn(gas) * source, gas.helium * source];
}

/** Above this depth a loop holds nothing but oxygen. On open circuit it is above the water. */
export const pureOxygenDepth = ({ setpoint }: Breathing, environment: Environment): number =>
  depthAt(setpoint + environment.waterVapour, environment);

/** The oxygen pressure as divers quote it, with no allowance for water vapour. */
export function ppo2At({ gas, setpoint }: Breathing, depth: number, environment: Environment): number {
  const pressure = pressureAt(depth, environment);
  return setpoint === 0 || gas.oxygen === 1 ? gas.oxygen * pressure : Math.min(setpoint, pressure);
}

/** High in the mountains, the air itself is below the usual limit. */
export const isHypoxic = (ppo2: number, { surfacePressure }: Environment): boolean =>
  ppo2 < Math.min(PPO2.least, AIR.oxygen * surfacePressure);
