import { InvalidArgumentError } from 'commander';
import { parseMix, type Cylinder, type PlannedGas } from '../../deco/index.js';
import { DiveStreamError, type UnitSystem } from '../../index.js';
import { quantityIn } from '../quantities.js';
import { ATMOSPHERE, CUBIC_FOOT, cylinderPressure, length, VOLUME_UNITS } from './measures.js';

const GAS = /^([^@:]*)(?:@([^:]*))?(?::([^x×*]*)[x×*]([^-]*)(?:-(.*))?)?$/is;

const HINT = 'Write a gas as 21/35, ean50@21 with the depth of its switch, or 21/35:24x232 with its cylinder.';

/** Cubic feet count the gas that a cylinder holds at its pressure, and litres the water that it would hold. */
function cylinderOf(size: string, fill: string, reserve: string | undefined, units?: UnitSystem): Cylinder {
  const { value, size: unit = units === 'imperial' ? CUBIC_FOOT : 1 } = quantityIn(
    size,
    VOLUME_UNITS,
    'a volume, as 12, 12l or 80cuft',
  );
  const pressure = cylinderPressure(fill)(units);
  return {
    volume: unit === CUBIC_FOOT ? (value * CUBIC_FOOT * ATMOSPHERE) / pressure : value,
    pressure,
    reserve: reserve === undefined ? undefined : cylinderPressure(reserve)(units),
  };
}

/** `50/0@21:11x200-40` is a mix, the depth of its switch, and a cylinder's size, pressure and reserve. The mix alone will do. */
export function plannedGas(text: string, units?: UnitSystem): PlannedGas {
  const [, mix = text, depth, size, fill, reserve] = GAS.exec(text) ?? [];
  try {
    return {
      ...parseMix(mix),
      switchDepth: depth === undefined ? undefined : length(depth)(units),
      cylinder: size === undefined ? undefined : cylinderOf(size, fill!, reserve, units),
    };
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
    throw new DiveStreamError('invalid-argument', `A number in the gas "${text}" cannot be read. ${error.message}`, {
      hint: HINT,
    });
  }
}
