import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSymbios } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Halcyon's Symbios HUD and Handset. */
export const symbios = defineFamily({
  name: 'symbios',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSymbios,
});
