import type { Transport } from '../../../streams/link.js';
import { deviceCall, type DeviceCall } from '../../device-call.js';
import type { Model } from '../../family.js';
import type { OperationOptions } from '../../operate.js';
import { handshakeOnly } from '../one-transfer.js';
import { COMMAND, wake } from './protocol.js';

/** Gives the 10 bytes of the handshake, without a download. */
export const readHandshake = (
  model: Model,
  transport: Transport,
  options: OperationOptions = {},
): DeviceCall<Uint8Array> =>
  deviceCall(model, transport, options, { family: 'sensus', script: handshakeOnly({ wake, command: COMMAND.cancel }) });
