import {
  joinBytes, slices, sum8, withChecksum, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { imageOf } from '../common/ring-image.js';
import { MODELS } from './models.js';
import { BAUD_RATE, PACKET_SIZE, PREAMBLE } from './protocol.js';

/** Eight packets with their copies, so that a fault can strike a part of a transfer. */
const PIECE_SIZE = 8 * 2 * (PACKET_SIZE + sum8.size);

/** It hears nothing. Its user starts a transfer whenever the line has been idle. */
export function emulateNemo(model: Model, options: EmulatorOptions = {}): Emulator {
  const packets = [...slices(imageOf(MODELS, model, options), PACKET_SIZE)].map((data) => withChecksum(sum8, data));
  const transfer = joinBytes(packets.flatMap((packet) => [packet, packet]));
  return {
    baudRate: BAUD_RATE,
    connect: (onAnswer) => ({
      receive: () => undefined,
      giveUp: () => undefined,
      idle() {
        onAnswer(new Uint8Array(PREAMBLE.size).fill(PREAMBLE.byte));
        for (const piece of slices(transfer, PIECE_SIZE)) onAnswer(piece);
      },
    }),
  };
}
