import { Draft, type Parser } from '../../../driver/index.js';
import { modelNumbered } from './models.js';
import { parseObjectDive } from './object-parser.js';
import { ICON } from './ring-formats.js';
import { parseRingDive } from './ring-parser.js';

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const format = modelNumbered(model)?.format;
  if (!format) draft.warn(`The model number ${model} is not known, so the dive is read as an Icon HD's`);
  return format === 'objects' ? parseObjectDive(data, draft) : parseRingDive(data, format ?? ICON, draft);
};
