import type { Emulator } from '../../../streams/emulator.js';
import type { EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { serving } from '../hex-emulator.js';
import { imageOf } from '../nemo/image.js';
import { MODELS } from './models.js';
import { CABLE } from './protocol.js';

export const emulatePuck = (model: Model, options: EmulatorOptions = {}): Emulator =>
  serving(imageOf(MODELS, model, options), CABLE);
