import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateSp2 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Sporasub SP2, a watch for freediving. */
export const sp2 = defineFamily({
  name: 'sp2',
  models: MODELS,
  backend,
  parser,
  emulator: emulateSp2,
});
