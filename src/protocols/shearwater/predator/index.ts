import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulatePredator } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Shearwater Predator. */
export const predator = defineFamily({
  name: 'predator',
  models: MODELS,
  backend,
  parser,
  emulator: emulatePredator,
});
