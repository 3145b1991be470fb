import { UNITS, type UnitSystem } from '../dives/units.js';
import { rounded } from './checks.js';

/** Writes metres, a cylinder's bar and litres of gas for people. */
export interface Wording {
  depth(metres: number): string;
  /** `round` takes it to the safe side. */
  pressure(bar: number, round?: (value: number) => number): string;
  gas(litres: number, round: (value: number) => number): number;
  gasUnit: { name: string; symbol: string };
}

const { depth: feet, pressure: psi, volume: cubicFeet } = UNITS.imperial;

export const WORDINGS: Record<UnitSystem, Wording> = {
  metric: {
    depth: (metres) => `${rounded(metres)} m`,
    pressure: (bar, round = rounded) => `${round(bar)} bar`,
    gas: (litres, round) => round(litres),
    gasUnit: { name: 'litres', symbol: 'l' },
  },
  imperial: {
    depth: (metres) => `${rounded(feet(metres))} ft`,
    pressure: (bar, round = Math.round) => `${round(rounded(psi(bar), 6))} psi`,
    gas: (litres, round) => round(cubicFeet(litres) * 10) / 10,
    gasUnit: { name: 'cubic feet', symbol: 'cuft' },
  },
};
