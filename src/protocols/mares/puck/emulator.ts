import type { Emulator, EmulatorOptions, Model } from '../../../driver/index.js';
import { serving } from '../common/hex-emulator.js';
import { imageOf } from '../common/ring-image.js';
import { MODELS } from './models.js';
import { CABLE } from './protocol.js';

export const emulatePuck = (model: Model, options: EmulatorOptions = {}): Emulator =>
  serving(imageOf(MODELS, model, options), CABLE);
