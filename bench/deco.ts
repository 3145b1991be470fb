// One-second steps through the operator, with the ceiling at each.
import { from, repeat } from 'rxjs';
import { decompression, parseMix, type DecoSample } from 'divestream/deco';
import { figure, median, secondsOf, row } from './support/measure.js';

const DIVES_PER_ROUND = 40;
const ROUNDS = 31;

/** Down to 45 m, 25 minutes there, and a slow ascent. The swell makes every step a change of depth. */
const samples: DecoSample[] = Array.from({ length: 3600 }, (_, time) => ({
  time,
  depth: Math.min(time / 3, 45, (45 * (3600 - time)) / 2100) * (1 + 0.01 * Math.sin(time)),
}));

function stepsPerSecond(gas: string, low: number, high: number): number {
  let deepest = 0;
  const seconds = secondsOf(() =>
    from(samples)
      .pipe(decompression({ gases: [parseMix(gas)], gradientFactors: { low, high } }), repeat(DIVES_PER_ROUND))
      .subscribe(({ ceiling }) => (deepest = Math.max(deepest, ceiling))),
  );
  if (deepest === 0) throw new Error('The dive has no ceiling');
  return (DIVES_PER_ROUND * samples.length) / seconds;
}

for (const gas of ['air', '21/35']) {
  for (const [low, high] of [
    [30, 70],
    [100, 100],
  ]) {
    const rate = median(Array.from({ length: ROUNDS }, () => stepsPerSecond(gas, low, high)));
    row(`Decompression on ${gas} at GF ${low}/${high}, steps a second`, figure(rate / 1e6, 'M'));
  }
}
