import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateCobalt } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readSimulatedDives, readVersion } from './calls.js';

/** Atomic Aquatics' Cobalt and Cobalt 2. */
export const cobalt = defineFamily({
  name: 'cobalt',
  models: MODELS,
  backend,
  parser,
  emulator: emulateCobalt,
});
