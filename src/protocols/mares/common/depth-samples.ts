// The two bytes that open each sample of a Nemo, a Puck or a Darwin.
import { addEvent, bitsOf, type Draft, type Gas, type Sample } from '../../../driver/index.js';

export const INTERVAL = 20;

const DEPTH_MASK = 0x07ff;

interface StatusMasks {
  ascent: number;
  ceiling: number;
  deco: number;
}

export function addDepthSample(draft: Draft, word: number, masks: StatusMasks, gases: readonly Gas[]): Sample {
  const sample = draft.add({
    time: (draft.samples.length + 1) * INTERVAL,
    depth: (word & DEPTH_MASK) / 10,
    deco: word & masks.deco ? { type: 'deco-stop' } : { type: 'no-stop' },
  });
  draft.breathe(sample, 0, gases);
  if (word & masks.ascent) addEvent(sample, { type: 'ascent', value: bitsOf(word, masks.ascent) });
  if (word & masks.ceiling) addEvent(sample, { type: 'ceiling' });
  return sample;
}
