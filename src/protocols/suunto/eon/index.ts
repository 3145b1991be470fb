import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateEon } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { writeInterval, writeName } from './calls.js';

/** The Suunto Eon, Solution Alpha and Solution Nitrox. */
export const eon = defineFamily({
  name: 'eon',
  models: MODELS,
  backend,
  parser,
  emulator: emulateEon,
});
