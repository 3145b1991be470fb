import { formatError } from '../streams/errors.js';

export type Ms5837Model = '30BA' | '02BA';

/** The sensor's seven words of calibration: a CRC with a version, then the datasheet's C1 to C6. */
export type Prom = readonly [number, number, number, number, number, number, number];

/** The converter's counts, which the datasheet calls D1 and D2. */
export interface Counts {
  pressure: number;
  temperature: number;
}

type Correction = Record<'temperature' | 'offset' | 'sensitivity', number>;

interface Formulas {
  /** The code in the PROM that no other model has. */
  version: number;
  maxPressure: number;
  countsPerBar: number;
  /** Powers of two. */
  scale: Record<'offset' | 'offsetDrift' | 'sensitivity' | 'sensitivityDrift' | 'pressure', number>;
  /** Takes the first-order temperature in hundredths of a degree, and its count less that at 20 °C. */
  secondOrder: (temperature: number, difference: number) => Correction;
}

const REFERENCE = 2000;
const VERY_COLD = -1500;

const below = (limit: number, temperature: number): number => Math.min(temperature - limit, 0) ** 2;
const above = (limit: number, temperature: number): number => Math.max(temperature - limit, 0) ** 2;

export const MODELS: Record<Ms5837Model, Formulas> = {
  '30BA': {
    version: 0x1a,
    maxPressure: 30,
    countsPerBar: 10_000,
    scale: { offset: 16, offsetDrift: -7, sensitivity: 15, sensitivityDrift: -8, pressure: -13 },
    secondOrder: (temperature, difference) => ({
      temperature: difference ** 2 * (temperature < REFERENCE ? 3 / 2 ** 33 : 2 / 2 ** 37),
      offset:
        (3 / 2) * below(REFERENCE, temperature) +
        7 * below(VERY_COLD, temperature) +
        above(REFERENCE, temperature) / 16,
      sensitivity: (5 / 8) * below(REFERENCE, temperature) + 4 * below(VERY_COLD, temperature),
    }),
  },
  '02BA': {
    version: 0x15,
    maxPressure: 2,
    countsPerBar: 100_000,
    scale: { offset: 17, offsetDrift: -6, sensitivity: 16, sensitivityDrift: -7, pressure: -15 },
    secondOrder: (temperature, difference) => ({
      temperature: temperature < REFERENCE ? (11 * difference ** 2) / 2 ** 35 : 0,
      offset: (31 / 8) * below(REFERENCE, temperature),
      sensitivity: (63 / 32) * below(REFERENCE, temperature),
    }),
  },
};

/** The remainder of the words, as one long number, by x⁴ + x + 1. */
export const crc4 = (words: readonly number[]): number =>
  words
    .flatMap((word) => Array.from({ length: 16 }, (_, bit) => (word >> (15 - bit)) & 1))
    .slice(0, -4)
    .reduce((rest, bit) => (rest & 8 ? ((rest << 1) | bit) ^ 0b10011 : (rest << 1) | bit), 0);

export function checkProm(prom: Prom, model: Ms5837Model): void {
  const [first, ...coefficients] = prom;
  // Zeros have a valid CRC.
  if (coefficients.every((word) => word === 0) || coefficients.every((word) => word === 0xffff)) {
    throw formatError("The MS5837's calibration is blank", 'Check its power and wiring.');
  }
  const [stored, computed] = [first >> 12, crc4([first & 0x0fff, ...coefficients, 0])];
  if (stored !== computed) {
    throw formatError(
      `The MS5837's calibration has the CRC ${stored}, but its words give ${computed}`,
      'Check its wiring.',
    );
  }
  const [named] = Object.entries(MODELS).find(([, { version }]) => version === ((first >> 5) & 0x7f)) ?? [model];
  if (named !== model) throw formatError(`The MS5837 says that it is a ${named}, not a ${model}`);
}

/** In bar and °C, rounded down to the sensor's steps as in the datasheet. */
export function compensated(model: Ms5837Model, prom: Prom, counts: Counts): { pressure: number; temperature: number } {
  const { scale, secondOrder, countsPerBar } = MODELS[model];
  const [, c1, c2, c3, c4, c5, c6] = prom;
  const difference = counts.temperature - c5 * 2 ** 8;
  const temperature = REFERENCE + Math.floor((difference * c6) / 2 ** 23);
  const correction = secondOrder(temperature, difference);
  const offset = c2 * 2 ** scale.offset + c4 * difference * 2 ** scale.offsetDrift - correction.offset;
  const sensitivity =
    c1 * 2 ** scale.sensitivity + c3 * difference * 2 ** scale.sensitivityDrift - correction.sensitivity;
  return {
    pressure: Math.floor(((counts.pressure * sensitivity) / 2 ** 21 - offset) * 2 ** scale.pressure) / countsPerBar,
    temperature: (temperature - Math.floor(correction.temperature)) / 100,
  };
}
