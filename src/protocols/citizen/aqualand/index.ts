import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateAqualand } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Citizen's Hyper Aqualand watch. */
export const aqualand = defineFamily({
  name: 'aqualand',
  models: MODELS,
  backend,
  parser,
  emulator: emulateAqualand,
});
