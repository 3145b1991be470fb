import { inspiredSource, type Breathing } from './breathing.js';
import { COMPARTMENTS } from './compartments.js';
import { pressureAt } from './environment.js';
import { nitrogenIn } from './gas.js';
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

const INDICES = Array.from({ length: COMPARTMENTS }, (_, index) => index);

/** Days on oxygen would empty a compartment, and leave its gases without shares. */
const TRACE = 1e-30;

/** The loads after an even change of depth, over which the inspired pressures are linear. */
export function loaded(
  loads: Loads,
  breathing: Breathing,
  from: number,
  to: number,
  seconds: number,
  model: Model,
): Loads {
  const { ofGap, ofChange } = model.uptake(seconds);
  const source = inspiredSource(breathing, from, model);
  const more = inspiredSource(breathing, to, model) - source;
  const nitrogen = nitrogenIn(breathing.gas);
  const { helium } = breathing.gas;
  const next = loads.slice();
  for (let at = 0; at < 2 * COMPARTMENTS; at += 2) {
    next[at]! += (nitrogen * source - next[at]!) * ofGap[at]! + nitrogen * more * ofChange[at]!;
    next[at + 1]! += (helium * source - next[at + 1]!) * ofGap[at + 1]! + helium * more * ofChange[at + 1]!;
  }
  return next;
}

/** A compartment's limit lies `a + widening * P` above the ambient pressure P. Each gas counts by its share of the load. */
function limitOf(
  loads: Loads,
  index: number,
  a: Float64Array,
  b: Float64Array,
): { load: number; a: number; widening: number } {
  const at = 2 * index;
  const nitrogen = loads[at]!;
  const helium = loads[at + 1]!;
  const load = nitrogen + helium + TRACE;
  return {
    load,
    a: (a[at]! * (nitrogen + TRACE) + a[at + 1]! * helium) / load,
    widening: load / (b[at]! * (nitrogen + TRACE) + b[at + 1]! * helium) - 1,
  };
}

export function tissuesAt(loads: Loads, depth: number, model: Model): Tissue[] {
  const pressure = pressureAt(depth, model);
  return INDICES.map((index) => {
    const { load, a, widening } = limitOf(loads, index, model.a, model.b);
    const gradientFactor = (100 * (load - pressure)) / (a + widening * pressure);
    return { nitrogen: loads[2 * index]!, helium: loads[2 * index + 1]!, gradientFactor };
  });
}

/** Whether no compartment is past a gradient factor at an ambient pressure. */
export const tolerates = (loads: Loads, pressure: number, factor: number, model: Model): boolean =>
  INDICES.every((index) => {
    const { load, a, widening } = limitOf(loads, index, model.a, model.b);
    return load <= pressure + factor * (a + widening * pressure);
  });

/** The first depth from `least` down that all compartments tolerate. `factor` holds at the surface, and changes by `slope` a bar. */
export function ceilingOf(loads: Loads, factor: number, slope: number, least: number, model: Model): number {
  const { surfacePressure, a: allA, b: allB } = model;
  let water = least * model.barPerMetre;
  for (let index = 0; index < COMPARTMENTS; index++) {
    // Most compartments hold no more than the pressure at the ceiling so far.
    if (loads[2 * index]! + loads[2 * index + 1]! <= surfacePressure + water) continue;
    const { load, a, widening } = limitOf(loads, index, allA, allB);
    const margin = a + widening * surfacePressure;
    // The tolerated load is a quadratic in the water's pressure. It needs solving only if the ceiling so far is too shallow.
    const excess = load - surfacePressure - factor * margin;
    const linear = 1 + factor * widening + slope * margin;
    const square = slope * widening;
    if (excess <= 0 || excess <= water * (linear + water * square)) continue;
    const root = slope === 0 ? linear : Math.sqrt(Math.max(0, linear * linear + 4 * square * excess));
    water = Math.max(water, (2 * excess) / (linear + root));
  }
  return water / model.barPerMetre;
}
