export const GRAVITY = 9.80665;
export const PASCALS_PER_BAR = 100_000;
export const BAR_PER_ATMOSPHERE = 1.01325;
const METRES_PER_FOOT = 0.3048;
const BAR_PER_PSI = (0.45359237 * GRAVITY) / 0.0254 ** 2 / PASCALS_PER_BAR;
export const LITRES_PER_CUBIC_FOOT = METRES_PER_FOOT ** 3 * 1000;

export const fromFeet = (feet: number): number => feet * METRES_PER_FOOT;
export const fromPsi = (psi: number): number => psi * BAR_PER_PSI;
export const fromFahrenheit = (degrees: number): number => (degrees - 32) * (5 / 9);

/** The depth in metres at an absolute pressure in bar. */
export const depthAt = (pressure: number, surfacePressure: number, density: number): number =>
  ((pressure - surfacePressure) * PASCALS_PER_BAR) / (density * GRAVITY);

export type UnitSystem = 'metric' | 'imperial';

/** Converts a Dive's values for display. */
export type Units = Record<'depth' | 'temperature' | 'pressure' | 'volume', (value: number) => number>;

const same = (value: number): number => value;

export const UNITS: Record<UnitSystem, Units> = {
  metric: { depth: same, temperature: same, pressure: same, volume: same },
  imperial: {
    depth: (metres) => metres / METRES_PER_FOOT,
    temperature: (celsius) => celsius * (9 / 5) + 32,
    pressure: (bar) => bar / BAR_PER_PSI,
    volume: (litres) => litres / LITRES_PER_CUBIC_FOOT,
  },
};
