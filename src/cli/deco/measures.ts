import { UNITS, type UnitSystem } from '../../index.js';
import { quantityIn, scaled, TIME_UNITS, type UnitSizes } from '../quantities.js';

/** A value in the model's units. What a bare number means is known only once every flag is read, -u among them. */
export type Measure = (units?: UnitSystem) => number;

export const FOOT = scaled(1, 1 / UNITS.imperial.depth(1));
export const CUBIC_FOOT = 1 / UNITS.imperial.volume(1);
export const ATMOSPHERE = 1.01325;
const PSI = 1 / UNITS.imperial.pressure(1);

const METRES = 'm|met(?:re|er)s?';
const FEET = "ft|feet|foot|['’′]";
const LITRES = 'l|lit(?:re|er)s?';
const CUBIC_FEET = 'cuft|cf|ft3|ft³';
const aMinute = (unit: string): string => `(?:${unit})(?:/min(?:ute)?|pm)`;

export const VOLUME_UNITS: UnitSizes = [
  [LITRES, 1],
  [CUBIC_FEET, CUBIC_FOOT],
];
const PRESSURE_UNITS: UnitSizes = [
  ['bars?', 1],
  ['mbar|mb|hpa', 0.001],
  ['kpa', 0.01],
  ['at[am]', ATMOSPHERE],
  ['psi', PSI],
];

/** `imperial` is the size of a bare number's unit under -u imperial. */
const measure =
  (expected: string, sizes: UnitSizes, imperial = 1) =>
  (text: string): Measure => {
    const { value, size } = quantityIn(text, sizes, expected);
    return (units) => scaled(value, size ?? (units === 'imperial' ? imperial : 1));
  };

export const length = measure(
  'a length, as 45, 4.5m or 150ft',
  [
    [METRES, 1],
    [FEET, FOOT],
  ],
  FOOT,
);
export const speed = measure(
  'a speed, as 9, 9m/min or 30ft/min',
  [
    [aMinute(METRES), 1],
    [aMinute(`${FEET}|f`), FOOT],
  ],
  FOOT,
);
export const flow = measure(
  'a volume a minute, as 20, 20l/min or 0.7cuft/min',
  [
    [`${aMinute(LITRES)}|${LITRES}`, 1],
    [`${aMinute(CUBIC_FEET)}|${CUBIC_FEET}|cfm`, CUBIC_FOOT],
  ],
  CUBIC_FOOT,
);
export const cylinderPressure = measure('a pressure, as 200, 200bar or 3000psi', PRESSURE_UNITS, PSI);
export const pressure = measure('a pressure, as 1.2, 1.2bar or 950mbar', PRESSURE_UNITS);
export const density = measure('a density, as 1025, 1025kg/m3 or 1.025kg/l', [
  ['kg/m[3³]|g/l', 1],
  ['kg/l|g/ml|g/cm[3³]', 1000],
]);

/** In seconds. A bare number is of minutes. */
export function duration(text: string): number {
  const { value, size = 60 } = quantityIn(text, TIME_UNITS, 'a time in one unit, as 25, 25min, 90s or 1.5h');
  return value * size;
}
