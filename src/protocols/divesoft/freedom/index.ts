import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateFreedom } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Divesoft Freedom, and the Liberty rebreather. */
export const freedom = defineFamily({
  name: 'freedom',
  models: MODELS,
  backend,
  parser,
  emulator: emulateFreedom,
});
