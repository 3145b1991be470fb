import { defineFamily } from '../../../driver/index.js';
import { parser } from '../common/aladin-parser.js';
import { backend } from './backend.js';
import { emulateAladin } from './emulator.js';
import { MODELS } from './models.js';

/** Uwatec's Aladins with wet contacts, from before the Smart. */
export const aladin = defineFamily({
  name: 'aladin',
  models: MODELS,
  defaultNumber: 0x3f,
  backend,
  parser,
  emulator: emulateAladin,
});
