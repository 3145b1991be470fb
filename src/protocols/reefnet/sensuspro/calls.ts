import { concat } from 'rxjs';
import {
  deviceCall, pause, requireBetween, send, step, type Call, type DeviceCall, type Model, type OperationOptions,
  type Transport
} from '../../../driver/index.js';
import { announce } from '../common/handshake.js';
import { begin, handshakeOnly, TURNAROUND } from '../common/one-transfer.js';
import { COMMAND, wake } from './protocol.js';

const family = 'sensuspro';
const MAX_INTERVAL = 127;

/** Gives the 10 bytes of the handshake, without a download. */
export const readHandshake: Call<Uint8Array> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, { family, script: handshakeOnly({ wake }) });

/** Sets the seconds between samples. The device does not confirm it. **This has not been tried on hardware.** */
export const writeInterval = (
  model: Model,
  transport: Transport,
  interval: number,
  options: OperationOptions = {},
): DeviceCall<void> =>
  deviceCall(model, transport, options, {
    family,
    check: () => requireBetween('"interval"', interval, 1, MAX_INTERVAL),
    *script(wire, emit) {
      const handshake = yield* begin(wire, { wake, command: COMMAND.interval });
      yield* step(concat(pause(wire, TURNAROUND), send(wire, [interval])));
      announce(wire, handshake, emit);
    },
  });
