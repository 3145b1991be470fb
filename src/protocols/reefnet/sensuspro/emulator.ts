import { withChecksum } from '../../../streams/checksums.js';
import { nextByte, type Emulator } from '../../../streams/emulator.js';
import type { EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { handshakeOf, memoryOf, speakingFirst } from '../emulation.js';
import { CRC } from '../handshake.js';
import { BAUD_RATE } from '../one-transfer.js';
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
