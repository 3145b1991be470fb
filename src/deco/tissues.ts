import { pressureAt } from './environment.js';
import type { PartialPressures } from './gas.js';
import type { Model } from './model.js';

/** In bar: the nitrogen and then the helium of each compartment. It is flat, since one is made for every sample. */
export type Loads = readonly number[];

export interface Tissue {
  /** In bar. */
  nitrogen: number;
  helium: number;
  /** The way from the ambient pressure (0) to Bühlmann's limit (100) that the load has gone. Negative below the ambient pressure. */
  gradientFactor: number;
}

/** The loads after the inspired pressures have changed evenly. */
export function loaded(
  loads: Loads,
  from: PartialPressures,
  to: PartialPressures,
  seconds: number,
  model: Model,
): Loads {
  const uptake = model.uptake(seconds);
  const next = loads.slice();
  for (let at = 0; at < next.length; at += 2) {
    const nitrogen = uptake[at]!;
    const helium = uptake[at + 1]!;
    next[at]! += (from.nitrogen - next[at]!) * nitrogen.ofGap + (to.nitrogen - from.nitrogen) * nitrogen.ofChange;
    next[at + 1]! += (from.helium - next[at + 1]!) * helium.ofGap + (to.helium - from.helium) * helium.ofChange;
  }
  return next;
}

/** A compartment's limit lies `a + widening * P` above the ambient pressure P. Each gas counts by its share of the load. */
function limitOf(loads: Loads, index: number, model: Model): { load: number; a: number; widening: number } {
  const { nitrogen, helium } = model.compartments[index]!;
  const heliumLoad = loads[2 * index + 1]!;
  const load = loads[2 * index]! + heliumLoad;
  const share = heliumLoad > 0 ? heliumLoad / load : 0;
  return {
    load,
    a: nitrogen.a + share * (helium.a - nitrogen.a),
    widening: 1 / (nitrogen.b + share * (helium.b - nitrogen.b)) - 1,
  };
}

export function tissuesAt(loads: Loads, depth: number, model: Model): Tissue[] {
  const pressure = pressureAt(depth, model);
  return model.compartments.map((_, index) => {
    const { load, a, widening } = limitOf(loads, index, model);
    const gradientFactor = (100 * (load - pressure)) / (a + widening * pressure);
    return { nitrogen: loads[2 * index]!, helium: loads[2 * index + 1]!, gradientFactor };
  });
}

/** Whether no compartment is past a gradient factor at an ambient pressure. */
export const tolerates = (loads: Loads, pressure: number, factor: number, model: Model): boolean =>
  model.compartments.every((_, index) => {
    const { load, a, widening } = limitOf(loads, index, model);
    return load <= pressure + factor * (a + widening * pressure);
  });

/** The least depth that all compartments tolerate, where the gradient factor starts at the surface and changes by `slope` a bar. */
export function ceilingOf(loads: Loads, factor: number, slope: number, model: Model): number {
  let water = 0;
  for (let index = 0; index < model.compartments.length; index++) {
    const { load, a, widening } = limitOf(loads, index, model);
    const margin = a + widening * model.surfacePressure;
    // The tolerated load is a quadratic in the water's pressure. It needs solving only if the ceiling so far is too shallow.
    const excess = load - model.surfacePressure - factor * margin;
    const linear = 1 + factor * widening + slope * margin;
    const square = slope * widening;
    if (excess <= 0 || excess <= water * (linear + water * square)) continue;
    water = Math.max(water, (2 * excess) / (linear + Math.sqrt(Math.max(0, linear * linear + 4 * square * excess))));
  }
  return water / model.barPerMetre;
}
