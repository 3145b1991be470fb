import { defineFamily, type Family } from '../../family.js';
import { parser } from '../aladin-parser.js';
import { MODELS as ALADINS } from '../aladin/models.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';

/** Uwatec's interface for the Aladins, which keeps their dives. */
export const memomouse: Family = defineFamily({
  name: 'memomouse',
  models: MODELS,
  // It reports the model of the Aladin that is plugged into it.
  knows: [...MODELS, ...ALADINS],
  defaultNumber: 0,
  backend,
  parser,
});
