import { nextByte, withChecksum, type Emulator, type EmulatorOptions, type Model } from '../../../driver/index.js';
import { handshakeOf, memoryOf, speakingFirst } from '../common/emulation.js';
import { CRC } from '../common/handshake.js';
import { BAUD_RATE } from '../common/one-transfer.js';
import { COMMAND, HANDSHAKE, MEMORY_SIZE } from './protocol.js';

export function emulateSensusPro(model: Model, options: EmulatorOptions = {}): Emulator {
  const handshake = withChecksum(CRC, handshakeOf(HANDSHAKE, model, options));
  const memory = withChecksum(CRC, memoryOf(model, MEMORY_SIZE, options));
  return speakingFirst({
    baudRate: BAUD_RATE,
    wakesOn: 'break',
    greet: (answer) => answer(handshake),
    *serve(answer) {
      const command = yield* nextByte();
      if (command === COMMAND.memory) answer(memory);
      if (command === COMMAND.interval) yield 1;
    },
  });
}
