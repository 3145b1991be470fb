import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateNitekq } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Dive Rite NiTek Q. */
export const nitekq = defineFamily({
  name: 'nitekq',
  models: MODELS,
  backend,
  parser,
  emulator: emulateNitekq,
});
