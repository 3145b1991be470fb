import { deviceCall, type Call } from '../../../driver/index.js';
import { handshakeOnly } from '../common/one-transfer.js';
import { COMMAND, wake } from './protocol.js';

/** Gives the 10 bytes of the handshake, without a download. */
export const readHandshake: Call<Uint8Array> = (model, transport, options = {}) =>
  deviceCall(model, transport, options, { family: 'sensus', script: handshakeOnly({ wake, command: COMMAND.cancel }) });
