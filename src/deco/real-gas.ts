import { nitrogenIn, type Mix } from './gas.js';

/** The terms in bar, bar² and bar³ of each gas's compressibility factor at room temperature, as fitted for Subsurface. */
const VIRIAL = {
  oxygen: [-7.18092e-4, 2.81853e-6, -1.50291e-9],
  nitrogen: [-2.1926e-4, 2.92845e-6, -2.07613e-9],
  helium: [4.8732e-4, -8.83633e-8, 5.33305e-11],
};

/** In bar. The fit holds no further. */
export const HIGHEST_PRESSURE = 500;

function compressibility(gas: Mix, pressure: number): number {
  const of = (terms: number[]): number => terms.reduce((sum, term, index) => sum + term * pressure ** (index + 1), 0);
  return 1 + gas.oxygen * of(VIRIAL.oxygen) + nitrogenIn(gas) * of(VIRIAL.nitrogen) + gas.helium * of(VIRIAL.helium);
}

/** The litres at 1 bar that a cylinder holds. */
export const contentOf = (gas: Mix, volume: number, pressure: number): number =>
  (volume * pressure) / compressibility(gas, pressure);

/** Each round of the estimate removes over half of its error. */
const ROUNDS = 30;

export const pressureOf = (gas: Mix, volume: number, litres: number): number =>
  Array.from({ length: ROUNDS }).reduce<number>(
    (pressure) => (litres / volume) * compressibility(gas, Math.min(pressure, HIGHEST_PRESSURE)),
    0,
  );
