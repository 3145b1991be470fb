import { defineFamily } from '../../../driver/index.js';
import { backend } from './backend.js';
import { emulateOstc3 } from './emulator.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../common/version.js';
export {
  readHardware,
  readSetting,
  readVersion,
  resetSettings,
  showText,
  writeCustomText,
  writeSetting,
  type Hardware,
} from './calls.js';

/** Heinrichs Weikamp's computers that run hwOS. */
export const ostc3 = defineFamily({
  name: 'ostc3',
  models: MODELS,
  backend,
  parser,
  emulator: emulateOstc3,
});
