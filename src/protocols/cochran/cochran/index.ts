import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateCochran } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Cochran: the Commander and the EMC. */
export const cochran = defineFamily({
  name: 'cochran',
  models: MODELS,
  backend,
  parser,
  emulator: emulateCochran,
});
