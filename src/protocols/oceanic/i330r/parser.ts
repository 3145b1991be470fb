import { Draft, type Parser } from '../../../driver/index.js';
import { parseDive, startIn } from '../common/atom2-parser.js';
import { checkIsDive } from '../common/is-dive.js';
import type { Dating } from '../common/logbook.js';
import { designOf, isKnown } from './models.js';

export const startOf: Dating = (raw) => startIn(raw, designOf(raw.model).format);

export const parser: Parser = (raw) => {
  const draft = new Draft();
  if (!isKnown(raw.model))
    draft.warn(`The model number ${raw.model} is not known, so the dive is read as an i330R's, which may be wrong`);
  const dive = parseDive(raw, designOf(raw.model).format, draft);
  checkIsDive(raw.data, dive);
  return dive;
};
