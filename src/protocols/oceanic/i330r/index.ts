import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateI330r } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Pelagic's computers that pair by showing a PIN: the Aqualung i330R and the Apeks DSX. */
export const i330r = defineFamily({
  name: 'i330r',
  models: MODELS,
  defaultNumber: 0x4744,
  backend,
  parser,
  emulator: emulateI330r,
});
