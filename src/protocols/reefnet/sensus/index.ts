import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSensus } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readHandshake } from './calls.js';

/** The first Reefnet Sensus. */
export const sensus = defineFamily({
  name: 'sensus',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSensus,
});
