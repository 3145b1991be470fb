import { defer, type Observable } from 'rxjs';
import { backendFor, type Model } from '../driver/family.js';
import { operate, type OperationOptions } from '../driver/operate.js';
import type { DeviceEvent } from '../streams/events.js';
import type { Transport } from '../streams/wire/link.js';

/** Throws `data-format` unless this is a whole firmware file of the model's kind. It needs no device. */
export const checkFirmware = (model: Model, file: Uint8Array): void => void backendFor(model, 'fwupdate')(file, model);

/**
 * Installs the maker's firmware file, once the file and the device have been checked.
 * **This can ruin the device, and has not been tried on hardware.**
 */
export const updateFirmware = (
  model: Model,
  transport: Transport,
  file: Uint8Array,
  options: OperationOptions = {},
): Observable<DeviceEvent> =>
  defer(() => operate('fwupdate', model, transport, options, backendFor(model, 'fwupdate')(file, model)));
