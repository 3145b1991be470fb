import type { Compartment } from './compartments.js';

/** Schreiner's solution for one gas in one compartment over some time, as the weights of its two terms. */
export interface Uptake {
  /** The share that closes of the gap between the load and the inspired pressure at the start. */
  ofGap: number;
  /** The share that is taken up of a steady change in the inspired pressure. */
  ofChange: number;
}

function uptakeOver(timeConstants: number): Uptake {
  const ofGap = -Math.expm1(-timeConstants);
  return { ofGap, ofChange: timeConstants > 0 ? 1 - ofGap / timeConstants : 0 };
}

/** In the order of `Loads`. Samples mostly come at even times, so the last answer is kept. */
export function uptakeOf(compartments: Compartment[]): (seconds: number) => Uptake[] {
  const rates = compartments.flatMap(({ nitrogen, helium }) => [nitrogen.rate, helium.rate]);
  let last = { seconds: NaN, uptake: [] as Uptake[] };
  return (seconds) => {
    if (seconds !== last.seconds) last = { seconds, uptake: rates.map((rate) => uptakeOver(rate * seconds)) };
    return last.uptake;
  };
}
