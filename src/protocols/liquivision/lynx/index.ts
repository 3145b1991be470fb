import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateLynx } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Liquivision's Xen, Xeo, Lynx and Kaon. */
export const lynx = defineFamily({
  name: 'lynx',
  models: MODELS,
  backend,
  parser,
  emulator: emulateLynx,
});
