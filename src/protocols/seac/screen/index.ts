import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateScreen } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Seac Action, Screen and Tablet. */
export const screen = defineFamily({
  name: 'screen',
  models: MODELS,
  backend,
  parser,
  emulator: emulateScreen,
});
