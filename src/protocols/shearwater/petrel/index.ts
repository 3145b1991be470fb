import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulatePetrel } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Shearwater, from the Petrel on. */
export const petrel = defineFamily({
  name: 'petrel',
  models: MODELS,
  backend,
  parser,
  emulator: emulatePetrel,
});
