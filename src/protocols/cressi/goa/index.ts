import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateGoa } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Cressi's Goa, Cartesio and their successors. */
export const goa = defineFamily({
  name: 'goa',
  models: MODELS,
  defaultNumber: 2,
  backend,
  parser,
  emulator: emulateGoa,
});
