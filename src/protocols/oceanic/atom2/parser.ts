import { Draft, type Parser } from '../../../driver/index.js';
import { parseDive } from '../common/atom2-parser.js';
import { checkIsDive, checkIsWhole } from '../common/is-dive.js';
import { parseVeoDive, VEO_FORMAT } from '../common/veo250-parser.js';
import { FORMAT } from './formats.js';
import { modelNumbered } from './models.js';

export const parser: Parser = (raw) => {
  const draft = new Draft();
  const format = modelNumbered(raw.model)?.format;
  if (!format)
    draft.warn(
      `The model number ${raw.model} is not known, so the dive is read in the oldest format, which may be wrong`,
    );
  const dive =
    format === 'veo250'
      ? parseVeoDive(raw.data, VEO_FORMAT.reactProWhite, draft)
      : parseDive(raw, format ?? FORMAT.basic, draft);
  checkIsWhole(raw.data);
  checkIsDive(dive);
  return dive;
};
