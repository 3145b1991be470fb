export { analyze } from './analyze.js';
export type { CoefficientTable, FirstCompartment } from './compartments.js';
export { decompression } from './decompression.js';
export type { EarlierDive, Residue } from './diver.js';
export type { EnvironmentOptions } from './environment.js';
export type { DecoOptions, DecoSample } from './follower.js';
export type { Cylinder, GasUse, PlannedGas } from './gas-use.js';
export {
  equivalentNarcoticDepth,
  maxOperatingDepth,
  minOperatingDepth,
  mixName,
  parseMix,
  partialPressures,
  type Mix,
  type PartialPressures,
} from './gas.js';
export type { Level, PlannedDive } from './itinerary.js';
export type { ModelOptions } from './model.js';
export { ms5837, type I2cBus, type Ms5837Model, type Ms5837Options, type Ms5837Reading } from './ms5837.js';
export { plan, type Plan, type PlanOptions, type Segment } from './plan.js';
export type { SegmentType } from './route.js';
export { analyzeSeries, type DiveAnalysis } from './series.js';
export type { DecoState, Hazard } from './state.js';
export type { Tissue } from './tissues.js';
