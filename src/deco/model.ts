import { oneOf, within } from './checks.js';
import { coefficientsOf, type FirstCompartment, type CoefficientTable } from './compartments.js';
import { environmentOf, type Environment, type EnvironmentOptions } from './environment.js';
import { uptakeOf, type Uptake } from './uptake.js';

export interface ModelOptions extends EnvironmentOptions {
  /** In percent. The default is 100/100, plain Bühlmann. */
  gradientFactors?: { low: number; high: number };
  /** The default is ZH-L16C. */
  table?: CoefficientTable;
  /** The default is 1a. */
  firstCompartment?: FirstCompartment;
  /** The share of nitrogen in the air before and between dives. The default is 0.79. */
  airNitrogen?: number;
  /** In metres a minute. The default is 10. */
  ascentRate?: number;
  /** From the depth of the last stop to the surface. The default is `ascentRate`. */
  finalAscentRate?: number;
  /** The metres between stops. The default is 3. */
  stopSpacing?: number;
  /** In metres. The default is `stopSpacing`. */
  lastStop?: number;
  /** A stop lasts a multiple of these seconds. The default is 60. */
  stopUnit?: number;
  /** The seconds that a gas switch holds up the ascent. The default is 0. */
  switchTime?: number;
  /** Whether a stop ends once the next would be clear on arrival. By default it must be clear before leaving. */
  leavesEarly?: boolean;
  /** Whether it is the run time at a stop's end that is a multiple of `stopUnit`, and not the stop's length. */
  roundsRuntime?: boolean;
}

/** The options, checked and complete. Its gradient factors are fractions of 1. */
export interface Model extends Environment, Required<Omit<ModelOptions, keyof EnvironmentOptions | Derived>> {
  low: number;
  high: number;
  a: Float64Array;
  b: Float64Array;
  uptake: (seconds: number) => Uptake;
}

type Derived = 'gradientFactors' | 'table' | 'firstCompartment';

export function modelOf(options: ModelOptions): Model {
  const { gradientFactors = { low: 100, high: 100 }, table = 'ZH-L16C', firstCompartment = '1a' } = options;
  const { ascentRate = 10, finalAscentRate = ascentRate, stopSpacing = 3, lastStop = stopSpacing } = options;
  const { airNitrogen = 0.79, stopUnit = 60, switchTime = 0 } = options;
  const high = within('The high gradient factor in percent', gradientFactors?.high, 5, 150);
  const { rates, a, b } = coefficientsOf(
    oneOf('The table', table, ['ZH-L16B', 'ZH-L16C']),
    oneOf('The first compartment', firstCompartment, ['1a', '1b']),
  );
  const { surfacePressure, barPerMetre, waterVapour } = environmentOf(options);
  return {
    surfacePressure,
    barPerMetre,
    waterVapour,
    low: within('The low gradient factor in percent', gradientFactors.low, 5, high) / 100,
    high: high / 100,
    a: Float64Array.from(a),
    b: Float64Array.from(b),
    uptake: uptakeOf(rates),
    airNitrogen: within('The share of nitrogen in air', airNitrogen, 0.7, 0.9),
    ascentRate: within('The ascent rate in m/min', ascentRate, 0.1, 100),
    finalAscentRate: within('The final ascent rate in m/min', finalAscentRate, 0.1, 100),
    stopSpacing: within('The spacing of stops in metres', stopSpacing, 0.5, 10),
    lastStop: within('The depth of the last stop in metres', lastStop, 0.5, 12),
    stopUnit: within('The unit of a stop in seconds', stopUnit, 1, 600),
    switchTime: within('The time of a gas switch in seconds', switchTime, 0, 600),
    leavesEarly: options.leavesEarly === true,
    roundsRuntime: options.roundsRuntime === true,
  };
}
