import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateEonSteel } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Suunto's EON Steel, EON Core and D5. */
export const eonsteel = defineFamily({
  name: 'eonsteel',
  models: MODELS,
  backend,
  parser,
  emulator: emulateEonSteel,
});
