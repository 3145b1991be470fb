import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateNemo } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from '../common/ring-parser.js';

/** The Mares Nemo watches. */
export const nemo = defineFamily({
  name: 'nemo',
  models: MODELS,
  backend,
  parser,
  emulator: emulateNemo,
});
