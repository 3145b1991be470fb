import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../version.js';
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
export const ostc3: Family = defineFamily({ name: 'ostc3', models: MODELS, defaultNumber: 0, backend, parser });
