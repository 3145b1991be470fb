import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateEdy } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from '../common/seiko-parser.js';

/** The Cressi Edy and Archimede, and the Tusa IQ-700, all made by Seiko. */
export const edy = defineFamily({
  name: 'edy',
  models: MODELS,
  defaultNumber: 8,
  backend,
  parser,
  emulator: emulateEdy,
});
