import { ascended, LONGEST_STOP, richestAt, stopBelow } from './ascent.js';
import { openCircuit, type Breathing } from './breathing.js';
import { DAY, DEEPEST, invalid, rounded, within } from './checks.js';
import { depthAt } from './environment.js';
import type { PlannedGas } from './gas-use.js';
import { mixName, PPO2 } from './gas.js';
import type { Model } from './model.js';
import { breathed, HAIR, held, travelled, type Route } from './route.js';
import type { Wording } from './wording.js';

export interface Level {
  depth: number;
  /** In seconds, with the travel to this depth but without any stops on the way. */
  time: number;
}

export interface PlannedDive {
  levels: readonly Level[];
  /** The bottom gas, or a rebreather's diluent. */
  gas: PlannedGas;
  /** For the final ascent on open circuit. */
  decoGases?: readonly PlannedGas[];
  /** Breathed down to where the bottom gas has enough oxygen, and on the ascent like a deco gas. */
  travelGas?: PlannedGas;
  /** In bar. It makes the dive one on closed circuit. */
  setpoint?: number;
  /** Whether the loop fails at the end of the last level, which leaves the deco gases. */
  bailout?: boolean;
}

export interface Planner extends Model {
  descentRate: number;
  problemTime: number;
  wording: Wording;
}

function upTo(target: number, route: Route, gases: readonly PlannedGas[], planner: Planner): Route {
  const result = ascended(route, { target, gases, model: planner });
  const { depth, breathing } = result.diver;
  if (depth <= target) return result;
  throw invalid(
    `The schedule never ends: the stop at ${planner.wording.depth(depth)} on ${mixName(breathing.gas)} does not clear in ${LONGEST_STOP / 3600} hours`,
    'A richer gas, a shallower last stop or higher gradient factors may help.',
  );
}

function downTo(depth: number, route: Route, bottom: Breathing, planner: Planner): Route {
  const breathable = stopBelow(Math.max(0, depthAt(PPO2.least / bottom.gas.oxygen, planner)), planner);
  if (route.diver.breathing === bottom) return travelled(route, depth, planner.descentRate, planner);
  const atSwitch = travelled(
    route,
    Math.min(depth, Math.max(route.diver.depth, breathable)),
    planner.descentRate,
    planner,
  );
  return depth < breathable ? atSwitch : downTo(depth, breathed(atSwitch, bottom), bottom, planner);
}

function throughLevel(route: Route, level: Level, bottom: Breathing, planner: Planner): Route {
  const depth = within('The depth of a level in metres', level?.depth, 0.1, DEEPEST);
  const time = within('The time of a level in seconds', level.time, 0, 30 * DAY);
  const arrived = depth < route.diver.depth ? upTo(depth, route, [], planner) : downTo(depth, route, bottom, planner);
  const travel = travelTimeOf(arrived) - travelTimeOf(route);
  if (travel > time + HAIR) {
    const times = `${rounded(time / 60, 2)} min, but getting there takes ${rounded(travel / 60, 2)} min`;
    throw invalid(
      `The time at ${planner.wording.depth(depth)} is ${times}`,
      'The time of a level includes the travel to it.',
    );
  }
  return held(arrived, 'level', time - travel, planner);
}

const travelTimeOf = ({ legs }: Route): number =>
  legs.reduce((sum, { from, to }) => (from.depth === to.depth ? sum : sum + to.time - from.time), 0);

/** The route to the end of the last level. */
export function bottomPhase(start: Route, dive: PlannedDive, planner: Planner): Route {
  const { levels, gas, travelGas, setpoint } = dive;
  if (!Array.isArray(levels) || levels.length === 0) throw invalid('A dive needs at least one level');
  const bottom = { gas, setpoint: setpoint === undefined ? 0 : within('The set point in bar', setpoint, 0.4, 1.6) };
  if (travelGas && bottom.setpoint > 0) throw invalid('A dive on closed circuit has no use for a travel gas');
  return levels.reduce<Route>(
    (route, level: Level) => throughLevel(route, level, bottom, planner),
    breathed(start, travelGas ? openCircuit(travelGas) : bottom),
  );
}

function bailedOut(route: Route, gases: readonly PlannedGas[], planner: Planner): Route {
  const { depth, breathing } = route.diver;
  if (breathing.setpoint === 0) throw invalid('A bailout needs a dive on closed circuit', 'Give a set point.');
  const gas = richestAt(depth, gases, planner);
  if (!gas)
    throw invalid(`No bailout gas can be breathed at ${planner.wording.depth(depth)}`, 'Add one to the deco gases.');
  return held(breathed(route, openCircuit(gas)), 'level', planner.problemTime, planner);
}

/** The route from the end of the last level to the surface. */
export function ascentPhase(bottom: Route, dive: PlannedDive, planner: Planner): Route {
  const gases = [...(dive.decoGases ?? []), ...(dive.travelGas ? [dive.travelGas] : [])];
  const start = { ...bottom, legs: [] };
  if (dive.bailout) return upTo(0, bailedOut(start, gases, planner), gases, planner);
  return upTo(0, start, dive.setpoint === undefined ? gases : [], planner);
}
