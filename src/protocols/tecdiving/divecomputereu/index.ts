import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateDiveComputerEu } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The DiveComputer.eu of Tecdiving. */
export const divecomputereu = defineFamily({
  name: 'divecomputereu',
  models: MODELS,
  backend,
  parser,
  emulator: emulateDiveComputerEu,
});
