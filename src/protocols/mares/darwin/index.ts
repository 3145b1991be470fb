import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateDarwin } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Mares Darwin, M1, M2 and Airlab. */
export const darwin = defineFamily({
  name: 'darwin',
  models: MODELS,
  backend,
  parser,
  emulator: emulateDarwin,
});
