import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSensusPro } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readHandshake, writeInterval } from './calls.js';

/** The Reefnet Sensus Pro. */
export const sensuspro = defineFamily({
  name: 'sensuspro',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSensusPro,
});
