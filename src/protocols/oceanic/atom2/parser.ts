import { Draft } from '../../../dives/draft.js';
import { formatError } from '../../../streams/errors.js';
import type { Parser } from '../../family.js';
import { checkIsDive, parseDive } from '../atom2-parser.js';
import { parseReactProDive } from '../veo250-parser.js';
import { FORMAT } from './formats.js';
import { modelNumbered } from './models.js';

export const parser: Parser = (raw) => {
  const draft = new Draft();
  const format = modelNumbered(raw.model)?.format;
  if (!format)
    draft.warn(
      `The model number ${raw.model} is not known, so the dive is read in the oldest format, which may be wrong`,
    );
  const dive = format === 'veo250' ? parseReactProDive(raw.data, draft) : parseDive(raw, format ?? FORMAT.basic, draft);
  if (raw.data.length % 8 !== 0)
    throw formatError(`Its ${raw.data.length} bytes are not a logbook entry and whole pages`);
  checkIsDive(dive);
  return dive;
};
