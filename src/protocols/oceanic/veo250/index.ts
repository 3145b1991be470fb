import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateVeo250 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { keepAlive, readVersionText } from './calls.js';

/** The Oceanic Veo 250, and its relatives of other brands. */
export const veo250 = defineFamily({
  name: 'veo250',
  models: MODELS,
  defaultNumber: 0x424c,
  backend,
  parser,
  emulator: emulateVeo250,
});
