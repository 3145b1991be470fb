import { ignoreElements, of, tap } from 'rxjs';
import type { DiveRecord } from '../../../dives/record.js';
import type { DeviceInfo } from '../../../streams/events.js';
import type { Transport } from '../../../streams/link.js';
import { step } from '../../../streams/steps.js';
import { deviceCall, type DeviceCall } from '../../device-call.js';
import type { Model } from '../../family.js';
import type { JobEvent } from '../../download-request.js';
import type { OperationOptions } from '../../operate.js';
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
    *script(wire, emit) {
      const records: DiveRecord[] = [];
      const collect = (event: JobEvent): void => {
        if (event.type === 'record') records.push(event.record);
        else if (event.type !== 'checkpoint') emit(event);
      };
      const everyDive = { model, known: () => of({ held: new Set<string>() }) };
      yield* step(downloadOf(cobalt.LOGBOOKS.simulated)(wire, everyDive).pipe(tap(collect), ignoreElements()));
      return records;
    },
  });
