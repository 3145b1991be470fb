import { openCircuit } from './breathing.js';
import { DAY } from './checks.js';
import { stayed, timeUntil } from './diver.js';
import { depthAt, pressureAt } from './environment.js';
import { PPO2, type Mix } from './gas.js';
import { deepened, factorAt, slopedCeiling } from './gradient.js';
import type { Model } from './model.js';
import { breathed, HAIR, held, travelled, type Route } from './route.js';
import { tolerates, type Loads } from './tissues.js';

export interface DecoGas extends Mix {
  /** In metres. The default is the deepest stop at which its oxygen pressure is 1.6 bar or less. */
  switchDepth?: number;
}

/** Where an ascent leads, and what may be breathed on the way. */
export interface Ascent {
  target: number;
  gases: readonly DecoGas[];
  model: Model;
}

export const LONGEST_STOP = 2 * DAY;

/** Without the dust of floating point, so that a stop and a level that are both at 30 ft are at one depth. */
const stopAt = (index: number, spacing: number): number => Math.round(index * spacing * 1e12) / 1e12;

const switchDepthOf = ({ oxygen, switchDepth }: DecoGas, model: Model): number =>
  switchDepth ?? stopAt(Math.floor(depthAt(PPO2.deco / oxygen, model) / model.stopSpacing), model.stopSpacing);

export const richestAt = <T extends DecoGas>(depth: number, gases: readonly T[], model: Model): T | undefined =>
  gases.filter((gas) => switchDepthOf(gas, model) >= depth - HAIR).sort((a, b) => b.oxygen - a.oxygen)[0];

export const stopBelow = (depth: number, { stopSpacing, lastStop }: Model): number =>
  depth === 0 ? 0 : Math.max(lastStop, stopAt(Math.ceil(depth / stopSpacing - HAIR), stopSpacing));

const stopAbove = (depth: number, { stopSpacing, lastStop }: Model): number =>
  depth <= lastStop + HAIR ? 0 : Math.max(lastStop, stopAt(Math.ceil(depth / stopSpacing - HAIR) - 1, stopSpacing));

function onRichestGas(route: Route, { gases, model }: Ascent): Route {
  const { depth, breathing } = route.diver;
  const gas = richestAt(depth, gases, model);
  if (!gas || gas.oxygen <= breathing.gas.oxygen || depth === 0) return route;
  return held(breathed(route, openCircuit(gas)), 'switch', model.switchTime, model);
}

/** Goes up whatever the ceiling, and changes gas and pace on the way. */
function risen(start: Route, depth: number, ascent: Ascent): Route {
  const { gases, model } = ascent;
  return [...gases.map((gas) => switchDepthOf(gas, model)), model.lastStop]
    .filter((waypoint) => waypoint > depth + HAIR && waypoint < start.diver.depth - HAIR)
    .sort((a, b) => b - a)
    .concat(depth)
    .reduce((route, waypoint) => {
      const rate = route.diver.depth > model.lastStop + HAIR ? model.ascentRate : model.finalAscentRate;
      return onRichestGas(travelled(route, waypoint, rate, model), ascent);
    }, start);
}

const clears = (depth: number, loads: Loads, anchor: number, model: Model): boolean =>
  tolerates(loads, pressureAt(depth, model), factorAt(depth, anchor, model), model);

/** The ceiling recedes on the way up, so it is followed until it holds still. */
function atFirstStop(route: Route, ascent: Ascent): Route {
  const { model, target } = ascent;
  const { anchor, diver } = route;
  const lowStop = stopBelow(deepened(0, diver.loads, model), model);
  const ceiling = anchor > 0 ? stopBelow(slopedCeiling(diver.loads, anchor, model), model) : lowStop;
  const stop = Math.max(ceiling, target, target === 0 ? model.lastStop : 0);
  if (stop < diver.depth - HAIR) return atFirstStop(risen(route, stop, ascent), ascent);
  return { ...route, anchor: anchor > 0 ? deepened(anchor, diver.loads, model) : stop };
}

function throughStops(route: Route, ascent: Ascent): Route {
  const { model, target } = ascent;
  if (route.diver.depth <= target) return route;
  const next = Math.max(target, stopAbove(route.diver.depth, model));
  const pace = { step: model.stopUnit, limit: LONGEST_STOP };
  const least = model.stopUnit - (model.roundsRuntime ? route.diver.time % model.stopUnit : 0);
  const onArrival = (loads: Loads): Loads =>
    risen({ ...route, legs: [], diver: { ...route.diver, loads } }, next, { ...ascent, gases: [] }).diver.loads;
  const mayLeave = (loads: Loads): boolean =>
    clears(next, model.leavesEarly ? onArrival(loads) : loads, route.anchor, model);
  const seconds = least + timeUntil(stayed(route.diver, least, model), mayLeave, pace, model);
  if (seconds === Infinity) return route;
  return throughStops(risen(held(route, 'stop', seconds, model), next, ascent), ascent);
}

/** The route up to the target with its stops. It ends short of the target, at a stop that never clears, if there is one. */
export function ascended(route: Route, ascent: Ascent): Route {
  const start = onRichestGas(route, ascent);
  const direct = risen(start, ascent.target, ascent);
  if (clears(ascent.target, direct.diver.loads, route.anchor, ascent.model)) return direct;
  return throughStops(atFirstStop(start, ascent), ascent);
}
