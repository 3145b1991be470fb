import { analyze, type DecoState } from '../deco/index.js';
import type { Dive } from '../index.js';
import { errorText } from './format.js';
import type { Channel } from './timeline.js';

/** What the decompression model makes of a dive, as opposed to what the device recorded. */
interface Computed {
  /** One for each sample that has a depth, at that sample's index. */
  states: (DecoState | undefined)[];
  /** Empty if there never is one. */
  ceiling: Channel;
  /** How it was worked out, or why it was not. */
  note: string;
}

export function computedFor(dive: Dive): Computed {
  const recorded = dive.decoModel?.gradientFactors;
  const gradientFactors = recorded ?? { low: 100, high: 100 };
  try {
    const results = analyze(dive, { gradientFactors });
    let next = 0;
    const states = dive.samples.map(({ depth }) => (depth === undefined ? undefined : results[next++]));
    const ceiling = states.map((state) => state?.ceiling);
    const factors = `GF ${gradientFactors.low}/${gradientFactors.high}${recorded ? '' : ' (the device gave none)'}`;
    const note = `Bühlmann ZH-L16 at ${factors}, without earlier dives. For study only: not validated for planning real dives.`;
    return { states, ceiling: ceiling.some(Boolean) ? ceiling : [], note };
  } catch (error) {
    return { states: [], ceiling: [], note: `Nothing is computed. ${errorText(error)}` };
  }
}
