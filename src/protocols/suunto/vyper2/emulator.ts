import type { Emulator, EmulatorOptions, Model } from '../../../driver/index.js';
import { emulateDevice } from '../common/d9/emulator.js';
import { MODELS } from './models.js';

export const emulateVyper2 = (model: Model, options: EmulatorOptions = {}): Emulator =>
  emulateDevice(MODELS, model, options);
