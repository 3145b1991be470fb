import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateExtreme } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The McLean Extreme. */
export const extreme = defineFamily({
  name: 'extreme',
  models: MODELS,
  backend,
  parser,
  emulator: emulateExtreme,
});
