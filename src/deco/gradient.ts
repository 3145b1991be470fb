import type { Model } from './model.js';
import { ceilingOf, type Loads } from './tissues.js';

// The gradient factor is the low one down from a depth, the anchor, and rises evenly to the high one at the surface.

export function factorAt(depth: number, anchor: number, { low, high }: Model): number {
  if (depth === 0) return high;
  return depth >= anchor ? low : high + ((low - high) * depth) / anchor;
}

export const lowCeiling = (loads: Loads, model: Model): number => ceilingOf(loads, model.low, 0, model);

/** A ceiling by the low factor that is deeper than the anchor takes its place. */
export function slopedCeiling(loads: Loads, anchor: number, model: Model): number {
  const deepest = lowCeiling(loads, model);
  if (deepest === 0 || model.low === model.high) return deepest;
  const slope = (model.low - model.high) / (Math.max(anchor, deepest) * model.barPerMetre);
  return ceilingOf(loads, model.high, slope, model);
}
