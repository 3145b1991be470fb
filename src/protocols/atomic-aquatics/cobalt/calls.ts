import {
  deviceCall,
  recordsOf,
  step,
  type DeviceCall,
  type DeviceInfo,
  type DiveRecord,
  type Model,
  type OperationOptions,
  type Transport,
} from '../../../driver/index.js';
import { deviceOf, downloadOf } from './backend.js';
import * as cobalt from './protocol.js';

const family = 'cobalt';

/** Gives the model number, the firmware version and the serial number. */
export const readVersion = (
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): DeviceCall<DeviceInfo> =>
  deviceCall(model, transport, options, {
    family,
    *script(wire) {
      // Every conversation opens with this question, whatever is asked next.
      yield* step(cobalt.readVersion(wire));
      return deviceOf(yield* step(cobalt.readVersion(wire)));
    },
  });

/** Gives the records of the dives made in the device's simulator, newest first. They are no part of a download. */
export const readSimulatedDives = (
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): DeviceCall<DiveRecord[]> =>
  deviceCall(model, transport, options, {
    family,
    script: (wire, emit) => recordsOf(downloadOf(cobalt.LOGBOOKS.simulated), wire, model, emit),
  });
