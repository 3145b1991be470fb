import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateExcursion } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Deep Six Excursion, and the same computer under other brands. */
export const excursion = defineFamily({
  name: 'excursion',
  models: MODELS,
  backend,
  parser,
  emulator: emulateExcursion,
});
