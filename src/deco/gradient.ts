import type { Model } from './model.js';
import { ceilingOf, type Loads } from './tissues.js';

// The gradient factor is the low one down from a depth, the anchor, and rises evenly to the high one at the surface.

export function factorAt(depth: number, anchor: number, { low, high }: Model): number {
  if (depth === 0) return high;
  return depth >= anchor ? low : high + ((low - high) * depth) / anchor;
}

/** The anchor, or the ceiling by the low factor if that is deeper. */
export const deepened = (anchor: number, loads: Loads, model: Model): number =>
  ceilingOf(loads, model.low, 0, anchor, model);

export function slopedCeiling(loads: Loads, anchor: number, model: Model): number {
  const { low, high, barPerMetre } = model;
  if (low === high) return ceilingOf(loads, high, 0, 0, model);
  const deepest = deepened(anchor, loads, model);
  return deepest === 0 ? 0 : ceilingOf(loads, high, (low - high) / (deepest * barPerMetre), 0, model);
}
