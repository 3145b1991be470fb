import { defineFamily } from '../../../driver/index.js';
import { parser } from '../common/aladin-parser.js';
import { emulateMemomouse } from './emulator.js';
import { MODELS as ALADINS } from '../aladin/models.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';

/** Uwatec's interface for the Aladins, which keeps their dives. */
export const memomouse = defineFamily({
  name: 'memomouse',
  models: MODELS,
  // It reports the model of the Aladin that is plugged into it.
  knows: [...MODELS, ...ALADINS],
  backend,
  parser,
  emulator: emulateMemomouse,
});
