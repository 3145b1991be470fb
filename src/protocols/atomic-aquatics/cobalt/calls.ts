import { deviceCall, recordsOf, step, type Call, type DeviceInfo, type DiveRecord } from '../../../driver/index.js';
import { deviceOf, downloadOf } from './backend.js';
import * as cobalt from './protocol.js';

const family = 'cobalt';

/** Gives the model number, the firmware version and the serial number. */
export const readVersion: Call<DeviceInfo> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family,
    *script(wire) {
      // Every conversation opens with this question, whatever is asked next.
      yield* step(cobalt.readVersion(wire));
      return deviceOf(yield* step(cobalt.readVersion(wire)));
    },
  });

/** Gives the records of the dives made in the device's simulator, newest first. They are no part of a download. */
export const readSimulatedDives: Call<DiveRecord[]> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, {
    family,
    script: (wire, emit) => recordsOf(downloadOf(cobalt.LOGBOOKS.simulated), wire, model, emit),
  });
