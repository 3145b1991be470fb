import type { Dive, Gas, Tank } from '../dive.js';
import { tankGases } from './tank-gases.js';

/** Subsurface has one list where a dive has two: a cylinder is a tank and its gas. */
export interface Cylinder {
  /** Indices into the dive's lists. */
  tankIndex?: number;
  gasIndex?: number;
  tank?: Tank;
  gas?: Gas;
  use?: 'oxygen' | 'diluent' | 'not used';
}

const OXYGEN: Gas = { oxygen: 1, helium: 0 };

function useOf({ mode, gases }: Dive, { tank, gas }: Cylinder): Cylinder['use'] {
  const usage = tank?.usage ?? gas?.usage;
  if (usage === 'oxygen' || usage === 'diluent') return usage;
  if (!tank && gas?.enabled === false && !gas.used) return 'not used';
  // Subsurface takes any other cylinder for bailout, and a loop needs a diluent.
  const lacksDiluent = mode === 'closed-circuit' && !gases.some((other) => other.usage === 'diluent');
  return gas && lacksDiluent ? 'diluent' : undefined;
}

/** Tanks with pressures come first, since only the first few cylinders can have any. Gases in no tank come last. */
export function cylindersOf(dive: Dive): Cylinder[] {
  const { gases, tanks } = dive;
  const gasIndices = tankGases(dive);
  const inTanks = tanks
    .map((tank, tankIndex): Cylinder => {
      const gasIndex = gasIndices[tankIndex];
      const gas = gasIndex === undefined ? undefined : gases[gasIndex];
      return { tank, tankIndex, gasIndex, gas: gas ?? (tank.usage === 'oxygen' ? OXYGEN : undefined) };
    })
    .sort((a, b) => Number(b.tank?.used ?? false) - Number(a.tank?.used ?? false));
  const loose = gases
    .map((gas, gasIndex): Cylinder => ({ gas, gasIndex }))
    .filter(({ gasIndex }) => !inTanks.some((cylinder) => cylinder.gasIndex === gasIndex));
  return [...inTanks, ...loose].map((cylinder) => ({ ...cylinder, use: useOf(dive, cylinder) }));
}
