import type { UnitSystem } from '../dives/units.js';
import { DAY, DEEPEST, invalid, oneOf, rounded, within } from './checks.js';
import { beforeDive, surfaceAir, timeUntil, type Diver, type EarlierDive, type Residue } from './diver.js';
import { standardAtmosphere } from './environment.js';
import type { GasUse, PlannedGas } from './gas-use.js';
import { checked, type Mix } from './gas.js';
import { ascentPhase, bottomPhase, type PlannedDive } from './itinerary.js';
import { modelOf, type Model, type ModelOptions } from './model.js';
import { doseWarnings, oxygenWarnings } from './review.js';
import type { Leg, Route, SegmentType } from './route.js';
import { supplyOf, type ConsumptionOptions } from './supply.js';
import { tissuesAt, tolerates, type Loads, type Tissue } from './tissues.js';
import { WORDINGS } from './wording.js';

export interface PlanOptions extends ModelOptions, ConsumptionOptions {
  /** In metres a minute. The default is 20. */
  descentRate?: number;
  /** The seconds that trouble keeps a diver at the bottom, in a bailout and for the minimum pressure. The default is 60. */
  problemTime?: number;
  after?: EarlierDive;
  /** For the depths and cylinders that warnings and errors name. Every value stays metric. */
  units?: UnitSystem;
}

export interface Segment {
  type: SegmentType;
  /** At its end. */
  depth: number;
  duration: number;
  /** At its end. */
  runtime: number;
  gas: Mix;
  /** Absent on open circuit. */
  setpoint?: number;
}

/** In metres, seconds, bar and litres. The tissues and the oxygen doses are those on surfacing. */
export interface Plan extends Residue {
  runtime: number;
  /** From the end of the last level. */
  timeToSurface: number;
  segments: Segment[];
  /** The segments that are stops. */
  stops: Segment[];
  /** The bottom gas, the travel gas, and the deco gases. */
  gases: GasUse[];
  /** Until the high gradient factor allows an airliner's cabin. It is far shorter than divers are advised to wait. */
  noFlyTime: number;
  tissues: Tissue[];
  warnings: string[];
}

/** The lowest that airliners may have: that of 8,000 ft. */
const CABIN_PRESSURE = standardAtmosphere(2438);

function noFlyTimeOf(diver: Diver, model: Model): number {
  const mayFly = (loads: Loads): boolean => tolerates(loads, CABIN_PRESSURE, model.high, model);
  return timeUntil({ ...diver, breathing: surfaceAir(model) }, mayFly, { step: 60, limit: 7 * DAY }, model);
}

/** Without the dust of floating-point sums, so that a minute is 60. */
const tidy = (seconds: number): number => rounded(seconds, 6);

function segmentOf({ type, from, to: { depth, time, breathing } }: Leg): Segment {
  const {
    gas: { oxygen, helium },
    setpoint,
  } = breathing;
  return {
    type,
    depth,
    duration: tidy(time - from.time),
    runtime: tidy(time),
    gas: { oxygen, helium },
    ...(setpoint > 0 && { setpoint }),
  };
}

/** A copy, so that two cylinders are told apart even if the caller gave one object for both. */
function carried(gas: PlannedGas): PlannedGas {
  if (checked(gas).switchDepth !== undefined)
    within('The depth of a gas switch in metres', gas.switchDepth, 0, DEEPEST);
  return { ...gas };
}

/** Works out a dive's schedule and gas. It is for analysis and study, and is not validated for planning real dives. */
export function plan(given: PlannedDive, options: PlanOptions = {}): Plan {
  if (!given?.gas) throw invalid('A dive needs a gas');
  const dive = {
    ...given,
    gas: carried(given.gas),
    travelGas: given.travelGas && carried(given.travelGas),
    decoGases: given.decoGases?.map(carried),
  };
  const planner = {
    ...modelOf(options),
    descentRate: within('The descent rate in m/min', options.descentRate ?? 20, 0.1, 100),
    problemTime: within('The time to solve a problem in seconds', options.problemTime ?? 60, 0, 3600),
    wording: WORDINGS[oneOf('The units', options.units ?? 'metric', ['metric', 'imperial'])],
  };
  const review = ({ legs }: Route): string[] => legs.flatMap((leg) => oxygenWarnings(leg, planner));
  const bottom = bottomPhase({ legs: [], diver: beforeDive(options.after, planner), anchor: 0 }, dive, planner);
  const bottomWarnings = review(bottom);
  const ascent = ascentPhase(bottom, dive, planner);
  const warnings = [...bottomWarnings, ...review(ascent), ...doseWarnings(ascent.diver)];
  const supply = supplyOf(dive, [bottom, ascent], options, planner);
  const segments = [...bottom.legs, ...ascent.legs].map(segmentOf);
  const { time, loads, cns, otu } = ascent.diver;
  return {
    runtime: tidy(time),
    timeToSurface: tidy(time - bottom.diver.time),
    segments,
    stops: segments.filter(({ type }) => type === 'stop'),
    gases: supply.gases,
    cns,
    otu,
    noFlyTime: noFlyTimeOf(ascent.diver, planner),
    tissues: tissuesAt(loads, 0, planner),
    warnings: [...new Set([...warnings, ...supply.warnings])],
  };
}
