import {
  deviceCall,
  type DeviceCall,
  type Model,
  type OperationOptions,
  type Transport,
} from '../../../driver/index.js';
import { handshakeOnly } from '../common/one-transfer.js';
import { COMMAND, wake } from './protocol.js';

/** Gives the 10 bytes of the handshake, without a download. */
export const readHandshake = (
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): DeviceCall<Uint8Array> =>
  deviceCall(model, transport, options, { family: 'sensus', script: handshakeOnly({ wake, command: COMMAND.cancel }) });
