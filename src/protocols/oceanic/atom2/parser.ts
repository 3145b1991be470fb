import { Draft, type Parser } from '../../../driver/index.js';
import { parseDive, startIn } from '../common/atom2-parser.js';
import { checkIsDive, checkIsWhole } from '../common/is-dive.js';
import type { Dating } from '../common/logbook.js';
import { parseVeoDive, VEO_FORMAT, veoStartIn } from '../common/veo250-parser.js';
import { FORMAT } from '../common/atom2-formats.js';
import { modelNumbered } from './models.js';

export const startOf: Dating = (raw) => {
  const format = modelNumbered(raw.model)?.format ?? FORMAT.basic;
  return format === 'veo250' ? veoStartIn(raw.data, VEO_FORMAT.reactProWhite) : startIn(raw, format);
};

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
  checkIsDive(raw.data, dive);
  return dive;
};
