/** Schreiner's solution over some time, as the weights of its two terms for each load. */
export interface Uptake {
  seconds: number;
  /** The share that closes of the gap between the load and the inspired pressure at the start. */
  ofGap: Float64Array;
  /** The share that is taken up of a steady change in the inspired pressure. */
  ofChange: Float64Array;
}

function uptakeOver(seconds: number, rates: number[]): Uptake {
  const ofGap = rates.map((rate) => -Math.expm1(-rate * seconds));
  const ofChange = rates.map((rate, index) => (rate * seconds > 0 ? 1 - ofGap[index]! / (rate * seconds) : 0));
  return { seconds, ofGap: new Float64Array(ofGap), ofChange: new Float64Array(ofChange) };
}

/** Samples mostly come at even times, so the last answer is kept. */
export function uptakeOf(rates: number[]): (seconds: number) => Uptake {
  let last = uptakeOver(1, rates);
  return (seconds) => (seconds === last.seconds ? last : (last = uptakeOver(seconds, rates)));
}
