import {
  deviceCall, DiveStreamError, fromAscii, step, type DeviceCall, type Model, type OperationOptions, type Transport
} from '../../../driver/index.js';
import { openLine } from '../common/whole-memory.js';
import { NAME_SIZE, sendInterval, sendName } from './protocol.js';

/** Sets the owner's name. The device does not answer. **This has not been tried on hardware.** */
export const writeName = (
  model: Model,
  transport: Transport,
  name: string,
  options: OperationOptions = {},
): DeviceCall<void> =>
  deviceCall(model, transport, options, {
    family: 'eon',
    check() {
      if (name.length <= NAME_SIZE && /^[ -~]*$/.test(name)) return;
      throw new DiveStreamError(
        'invalid-argument',
        `A name has up to ${NAME_SIZE} printable ASCII characters, so it cannot be ${JSON.stringify(name)}`,
      );
    },
    *script(wire) {
      yield* step(openLine(wire));
      yield* step(sendName(wire, fromAscii(name)));
    },
  });

/** Sets the time between samples. The device does not answer. **This has not been tried on hardware.** */
export const writeInterval = (
  model: Model,
  transport: Transport,
  seconds: number,
  options: OperationOptions = {},
): DeviceCall<void> =>
  deviceCall(model, transport, options, {
    family: 'eon',
    check() {
      if (Number.isInteger(seconds) && seconds >= 1 && seconds <= 0xff) return;
      throw new DiveStreamError('invalid-argument', `An interval is 1 to 255 whole seconds, not ${seconds}`);
    },
    *script(wire) {
      yield* step(openLine(wire));
      yield* step(sendInterval(wire, seconds));
    },
  });
