import { Draft, field, gasOf, minutes, type Parser } from '../../../driver/index.js';
import { addCodedEvent, AIR, deepest, readProfile, warnOfSurplus } from '../common/delta-profile.js';
import { FORMAT } from './layout.js';

const INTERVAL = 180;
/** In the trailer: how long the dive went on after its last sample. */
const REMAINDER = minutes(field(1));

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const profile = readProfile(data, FORMAT);
  warnOfSurplus(draft, profile);
  const gases = [gasOf(AIR)];
  for (const item of profile.items) {
    const time = (draft.last?.time ?? 0) + INTERVAL;
    if ('depth' in item) draft.breathe(draft.add({ time, depth: item.depth }), 0, gases);
    if ('code' in item) addCodedEvent(draft, draft.last ?? draft.add({ time: 0 }), FORMAT, item.code);
  }
  return draft.finish({
    duration: profile.depths.length * INTERVAL + REMAINDER(profile.trailer),
    maxDepth: deepest(profile),
    gases,
  });
};
