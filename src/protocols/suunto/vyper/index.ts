import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateVyper } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Suunto, from the Spyder and the first Vyper to the Zoop. */
export const vyper = defineFamily({
  name: 'vyper',
  models: MODELS,
  defaultNumber: 0x0a,
  backend,
  parser,
  emulator: emulateVyper,
});
