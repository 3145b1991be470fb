// One-second steps through the operator, with the ceiling at each.
import { from, repeat } from 'rxjs';
import { decompression, parseMix, type DecoSample } from 'divestream/deco';
import { figure, median, secondsOf, row } from './support/measure.js';

const DIVES_PER_ROUND = 40;
const ROUNDS = 61;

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

const CASES = ['air', '21/35'].flatMap((gas) => [[gas, 30, 70] as const, [gas, 100, 100] as const]);

// The cases take turns, so that a busy moment falls on all alike.
const rounds = Array.from({ length: ROUNDS }, () => CASES.map((each) => stepsPerSecond(...each)));
CASES.forEach(([gas, low, high], index) => {
  const rate = median(rounds.map((rates) => rates[index]));
  row(`Decompression on ${gas} at GF ${low}/${high}, steps a second`, figure(rate / 1e6, 'M'));
});
