import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateVtPro } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { keepAlive, readVersionText } from './calls.js';

/** Pelagic's first computers with a PC cable: the Oceanic VT Pro and its relatives. */
export const vtpro = defineFamily({
  name: 'vtpro',
  models: MODELS,
  defaultNumber: 0x4245,
  backend,
  parser,
  emulator: emulateVtPro,
});
