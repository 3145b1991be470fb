import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateCosmiq } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Deepblu Cosmiq+. */
export const cosmiq = defineFamily({
  name: 'cosmiq',
  models: MODELS,
  backend,
  parser,
  emulator: emulateCosmiq,
});
