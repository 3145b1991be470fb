import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSmart } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Uwatec's and Scubapro's computers from the Smart Pro on, and those sold as Subgear. */
export const smart = defineFamily({
  name: 'smart',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSmart,
});
