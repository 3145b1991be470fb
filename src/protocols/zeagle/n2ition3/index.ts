import { defineFamily } from '../../../driver/index.js';
import { parser } from '../../cressi/common/seiko-parser.js';
import { backend } from './backend.js';
import { emulateN2ition3 } from './emulator.js';
import { MODELS } from './models.js';

/** The Zeagle N2iTiON3, made by Seiko, under its four names. */
export const n2ition3 = defineFamily({
  name: 'n2ition3',
  models: MODELS,
  backend,
  parser,
  emulator: emulateN2ition3,
});
