import type { Dive } from './dive.js';

/** Devices stop their dive's clock at various depths, all shallower than this. */
export const SURELY_UNDER_WATER = 2;
/** A header rounds, and sees moments between the samples. Real dives stay within these shares and margins. */
const SLACK = { time: { share: 1.3, margin: 120 }, depth: { share: 1.15, margin: 2 } };

const exceeds = (value: number, other: number, { share, margin }: (typeof SLACK)['time']): boolean =>
  value > other * share + margin;

/** Says where a profile disagrees with the dive's summary. One of the two is then wrong, and both are kept. */
export function contradictionsIn({ samples, duration, maxDepth, mode }: Dive): string[] {
  let [deepest, underWater, time, depth] = [0, 0, 0, 0];
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index]!;
    const reached = sample.depth ?? depth;
    if (reached > SURELY_UNDER_WATER && depth > SURELY_UNDER_WATER) underWater += sample.time - time;
    if (reached > deepest) deepest = reached;
    time = sample.time;
    depth = reached;
  }
  // A freedive's summary may be of one immersion, and its samples of the whole session, or the other way round.
  if (deepest === 0 || mode === 'freedive') return [];

  const warnings: string[] = [];
  if (duration && exceeds(underWater, duration, SLACK.time))
    warnings.push(`The profile has ${Math.round(underWater)} s under water, but the dive's duration is ${duration} s`);
  if (duration && exceeds(duration, time, SLACK.time))
    warnings.push(`The profile ends at ${time} s, but the dive's duration is ${duration} s`);
  if (maxDepth && (exceeds(deepest, maxDepth, SLACK.depth) || exceeds(maxDepth, deepest, SLACK.depth)))
    warnings.push(
      `The profile reaches ${deepest.toFixed(1)} m, but the dive's greatest depth is ${maxDepth.toFixed(1)} m`,
    );
  return warnings;
}
