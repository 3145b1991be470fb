import type { Breathing } from './breathing.js';
import { moved, type Diver } from './diver.js';
import type { Model } from './model.js';

export type SegmentType = 'descent' | 'level' | 'ascent' | 'stop' | 'switch';

export interface Leg {
  type: SegmentType;
  from: Diver;
  to: Diver;
}

/** A dive as far as it is worked out. */
export interface Route {
  legs: readonly Leg[];
  diver: Diver;
  /** The depth at which the low gradient factor holds, or 0 before the first stop. */
  anchor: number;
}

/** Lengths and times closer than this differ only by rounding. */
export const HAIR = 1e-6;

export function extended(route: Route, type: SegmentType, depth: number, seconds: number, model: Model): Route {
  if (seconds < HAIR && depth === route.diver.depth) return route;
  const to = moved(route.diver, depth, route.diver.time + seconds, model);
  const last = route.legs.at(-1);
  const goesOn = last?.type === type && last.to === route.diver && paceOf(last) === paceOf({ from: route.diver, to });
  const legs = goesOn ? route.legs.with(-1, { ...last, to }) : [...route.legs, { type, from: route.diver, to }];
  return { ...route, legs, diver: to };
}

const paceOf = ({ from, to }: Omit<Leg, 'type'>): number =>
  Math.round((to.depth - from.depth) / (to.time - from.time) / HAIR);

export const held = (route: Route, type: SegmentType, seconds: number, model: Model): Route =>
  extended(route, type, route.diver.depth, seconds, model);

/** The rate is in metres a minute. */
export function travelled(route: Route, depth: number, rate: number, model: Model): Route {
  const distance = depth - route.diver.depth;
  return extended(route, distance > 0 ? 'descent' : 'ascent', depth, (60 * Math.abs(distance)) / rate, model);
}

export const breathed = (route: Route, breathing: Breathing): Route => ({
  ...route,
  diver: { ...route.diver, breathing },
});
