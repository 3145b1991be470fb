import type { Emulator } from '../../../streams/emulator.js';
import type { EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { emulateDevice } from '../d9-emulator.js';
import { MODELS } from './models.js';

export const emulateVyper2 = (model: Model, options: EmulatorOptions = {}): Emulator =>
  emulateDevice(MODELS, model, options);
