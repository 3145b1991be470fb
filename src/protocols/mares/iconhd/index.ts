import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateIconHd } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Mares, from the Icon HD to the Genius and Sirius. */
export const iconhd = defineFamily({
  name: 'iconhd',
  models: MODELS,
  defaultNumber: 0x14,
  backend,
  parser,
  emulator: emulateIconHd,
});
