import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateIdive } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The computers of DiveSystem and its brand Ratio, and two that Seac sells. */
export const idive = defineFamily({
  name: 'idive',
  models: MODELS,
  defaultNumber: 0x03,
  backend,
  parser,
  emulator: emulateIdive,
});
