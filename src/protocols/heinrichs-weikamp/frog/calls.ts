import { concatMap, ignoreElements, type Observable } from 'rxjs';
import {
  deviceCall, step, type Call, type DeviceCall, type Model, type OperationOptions, type Transport
} from '../../../driver/index.js';
import { paddedText } from '../common/arguments.js';
import { display, storeText, type Prompt } from '../common/prompt.js';
import type { Version } from '../common/version.js';
import * as frog from './protocol.js';

export const readVersion: Call<Version> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family: 'frog',
    script: (wire) => step(frog.connect(wire).pipe(concatMap(frog.readVersion))),
  });

const sendingText =
  (size: number, send: (device: Prompt, text: Uint8Array) => Observable<unknown>) =>
  (model: Model, transport: Transport, text: string, options: OperationOptions = {}): DeviceCall<void> =>
    deviceCall(model, transport, options, {
      family: 'frog',
      check: () => paddedText(text, size),
      script: (wire) =>
        step(
          frog.connect(wire).pipe(
            concatMap((device) => send(device, paddedText(text, size))),
            ignoreElements(),
          ),
        ),
    });

/** Shows up to 15 characters on the display, while the device is connected. */
export const showText = sendingText(frog.TEXT_SIZE.display, display);

/** Stores up to 13 characters for the surface screen. **This has not been tried on hardware.** */
export const writeCustomText = sendingText(frog.TEXT_SIZE.custom, storeText);
