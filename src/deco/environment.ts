import { BAR_PER_ATMOSPHERE, GRAVITY, PASCALS_PER_BAR } from '../dives/units.js';
import { within } from './checks.js';

export interface EnvironmentOptions {
  /** In bar. The default is that of the standard atmosphere at `altitude`. */
  surfacePressure?: number;
  /** In metres. The default is 0. */
  altitude?: number;
  /** Of the water, in kg/m³. The default is 1020, by which EN 13319 has depth gauges read. */
  density?: number;
  /** Its pressure in the lungs, in bar. The default is Bühlmann's 0.0627. */
  waterVapour?: number;
}

export interface Environment {
  surfacePressure: number;
  barPerMetre: number;
  waterVapour: number;
}

export const standardAtmosphere = (altitude: number): number =>
  BAR_PER_ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588;

export function environmentOf(options: EnvironmentOptions): Environment {
  const { altitude = 0, density = 1020, waterVapour = 0.0627 } = options;
  const { surfacePressure = standardAtmosphere(within('The altitude in metres', altitude, -500, 7000)) } = options;
  return {
    surfacePressure: within('The surface pressure in bar', surfacePressure, 0.4, 1.2),
    barPerMetre: (within('The density of the water in kg/m³', density, 900, 1300) * GRAVITY) / PASCALS_PER_BAR,
    waterVapour: within('The pressure of water vapour in bar', waterVapour, 0, 0.1),
  };
}

export const pressureAt = (depth: number, { surfacePressure, barPerMetre }: Environment): number =>
  surfacePressure + depth * barPerMetre;

export const depthAt = (pressure: number, { surfacePressure, barPerMetre }: Environment): number =>
  (pressure - surfacePressure) / barPerMetre;
