import { depthAt, pressureAt, type Environment } from './environment.js';
import { AIR, PPO2, type Mix } from './gas.js';

export interface Breathing {
  /** On a rebreather, the diluent. */
  gas: Mix;
  /** In bar, or 0 on open circuit. */
  setpoint: number;
}

export const openCircuit = (gas: Mix): Breathing => ({ gas, setpoint: 0 });

const isOpen = ({ gas, setpoint }: Breathing): boolean => setpoint === 0 || gas.oxygen === 1;

/** The pressure of the oxygen that reaches the lungs. A loop holds its set point where the depth allows. */
export function inspiredOxygen(breathing: Breathing, depth: number, environment: Environment): number {
  const dry = pressureAt(depth, environment) - environment.waterVapour;
  return isOpen(breathing) ? breathing.gas.oxygen * dry : Math.min(breathing.setpoint, dry);
}

/** The pressure at which the gas's nitrogen and helium reach the lungs. On a loop they fill what the oxygen leaves. */
export function inspiredSource(breathing: Breathing, depth: number, environment: Environment): number {
  const dry = pressureAt(depth, environment) - environment.waterVapour;
  return isOpen(breathing) ? dry : Math.max(0, dry - breathing.setpoint) / (1 - breathing.gas.oxygen);
}

/** Above this depth a loop holds nothing but oxygen. On open circuit it is above the water. */
export const pureOxygenDepth = ({ setpoint }: Breathing, environment: Environment): number =>
  depthAt(setpoint + environment.waterVapour, environment);

/** The oxygen pressure as divers quote it, with no allowance for water vapour. */
export function ppo2At(breathing: Breathing, depth: number, environment: Environment): number {
  const pressure = pressureAt(depth, environment);
  return isOpen(breathing) ? breathing.gas.oxygen * pressure : Math.min(breathing.setpoint, pressure);
}

/** High in the mountains, the air itself is below the usual limit. */
export const isHypoxic = (ppo2: number, { surfacePressure }: Environment): boolean =>
  ppo2 < Math.min(PPO2.least, AIR.oxygen * surfacePressure);
