import { within } from './checks.js';
import { pressureAt } from './environment.js';
import { gasUseOf, litresOf, type GasUse } from './gas-use.js';
import { mixName, type Mix } from './gas.js';
import type { PlannedDive, Planner } from './itinerary.js';
import { contentOf } from './real-gas.js';
import { reserveWarnings } from './review.js';
import type { Route } from './route.js';

export interface ConsumptionOptions {
  /** In litres a minute at 1 bar, up to the end of the last level and in a bailout. The default is 20. */
  consumption?: number;
  /** On the final ascent. The default is 17. */
  decoConsumption?: number;
}

/** Two divers, each breathing twice as hard. */
const EMERGENCY_FACTOR = 4;

/** What a dive takes from each of its gases, and where that leaves too little. */
export function supplyOf(
  dive: PlannedDive,
  [bottom, ascent]: [Route, Route],
  { consumption = 20, decoConsumption = 17 }: ConsumptionOptions,
  planner: Planner,
): { gases: GasUse[]; warnings: string[] } {
  const working = within('The consumption in litres a minute', consumption, 1, 200);
  const resting = within('The deco consumption in litres a minute', decoConsumption, 1, 200);
  const onBottom = (gas: Mix): number => litresOf(gas, bottom.legs, working, planner);
  const onAscent = (gas: Mix): number => litresOf(gas, ascent.legs, dive.bailout ? working : resting, planner);
  const inTrouble = (working * pressureAt(bottom.diver.depth, planner) * planner.problemTime) / 60;
  const emergency = dive.setpoint === undefined ? EMERGENCY_FACTOR * (inTrouble + onAscent(dive.gas)) : undefined;
  const gases = [dive.gas, dive.travelGas ?? [], dive.decoGases ?? []]
    .flat()
    .map((gas) =>
      gasUseOf(gas, onBottom(gas) + onAscent(gas), planner.wording, gas === dive.gas ? emergency : undefined),
    );
  const { cylinder } = dive.gas;
  const isShort =
    cylinder && contentOf(dive.gas, cylinder.volume, cylinder.pressure) - onBottom(dive.gas) < (emergency ?? 0);
  const shortage = `The ascent starts with too little ${mixName(dive.gas)} to share in an emergency`;
  return {
    gases,
    warnings: [...gases.flatMap((use) => reserveWarnings(use, planner.wording)), ...(isShort ? [shortage] : [])],
  };
}
