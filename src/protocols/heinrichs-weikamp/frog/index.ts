import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateFrog } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../common/version.js';
export { readVersion, showText, writeCustomText } from './calls.js';

/** The Heinrichs Weikamp Frog. */
export const frog = defineFamily({
  name: 'frog',
  models: MODELS,
  backend,
  parser,
  emulator: emulateFrog,
});
