import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSolution } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The first Suunto Solution. */
export const solution = defineFamily({
  name: 'solution',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSolution,
});
