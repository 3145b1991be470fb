export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function secondsOf(work: () => unknown) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

type Trial = () => number | Promise<number>;

/** Runs both in turn, so that a busy machine slows both. The ratio is the median of the rounds' own ratios. */
export async function sideBySide(rounds: number, ours: Trial, theirs?: Trial) {
  const pairs: number[][] = [];
  for (let round = 0; round < rounds; round++) pairs.push([await ours(), (await theirs?.()) ?? NaN]);
  return {
    ours: median(pairs.map(([value]) => value)),
    theirs: median(pairs.map(([, value]) => value)),
    ratio: median(pairs.map(([a, b]) => a / b)),
  };
}

/** NaN stands for a figure of the reference when that is not at hand. */
export const figure = (value: number, unit: string, digits = 2) =>
  Number.isNaN(value) ? '–' : `${value.toFixed(digits)} ${unit}`;

export function row(work: string, ours: string, theirs = '', ratio = NaN) {
  console.log(work.padEnd(52) + ours.padStart(14) + theirs.padStart(14) + (theirs && figure(ratio, '×')).padStart(10));
}
