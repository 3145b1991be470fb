import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateAtom2 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { keepAlive, readVersionText } from './calls.js';

/** The computers that Pelagic makes for Oceanic, Aqualung, Aeris, Sherwood and others. */
export const atom2 = defineFamily({
  name: 'atom2',
  models: MODELS,
  defaultNumber: 0x4342,
  backend,
  parser,
  emulator: emulateAtom2,
});
