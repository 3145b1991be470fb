import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateLeonardo } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Cressi Leonardo, Giotto, Newton and Drake. */
export const leonardo = defineFamily({
  name: 'leonardo',
  models: MODELS,
  backend,
  parser,
  emulator: emulateLeonardo,
});
