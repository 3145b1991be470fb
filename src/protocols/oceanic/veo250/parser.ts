import { Draft, type Parser } from '../../../driver/index.js';
import { checkIsDive, checkIsWhole } from '../common/is-dive.js';
import type { Dating } from '../common/logbook.js';
import { parseVeoDive, VEO_FORMAT, veoStartIn } from '../common/veo250-parser.js';
import { modelNumbered } from './models.js';

export const startOf: Dating = ({ model, data }) => veoStartIn(data, modelNumbered(model)?.format ?? VEO_FORMAT.veo180);

export const parser: Parser = ({ model, data }) => {
  checkIsWhole(data);
  const draft = new Draft();
  const format = modelNumbered(model)?.format;
  if (!format)
    draft.warn(`The model number ${model} is not known, so the dive is read as a Veo 180's, which may be wrong`);
  const dive = parseVeoDive(data, format ?? VEO_FORMAT.veo180, draft);
  checkIsDive(data, dive);
  return dive;
};
