import type { Emulator, EmulatorOptions, Model } from '../../../driver/index.js';
import { emulateDevice } from '../common/d9/emulator.js';
import { MODELS } from './models.js';

export function emulateD9(model: Model, options: EmulatorOptions = {}): Emulator {
  const device = emulateDevice(MODELS, model, options);
  return {
    ...device,
    connect(onAnswer) {
      const port = device.connect(onAnswer);
      return {
        ...port,
        receive(data) {
          // The cable's echo.
          onAnswer(Uint8Array.from(data));
          port.receive(data);
        },
      };
    },
  };
}
