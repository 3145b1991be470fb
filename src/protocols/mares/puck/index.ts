import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulatePuck } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from '../common/ring-parser.js';

/** The first Mares Puck, and the Nemo Wide and Air. */
export const puck = defineFamily({
  name: 'puck',
  models: MODELS,
  backend,
  parser,
  emulator: emulatePuck,
});
