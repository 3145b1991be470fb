import { sum16le, withChecksum } from '../../../streams/checksums.js';
import { nextByte, scripted, type Emulator } from '../../../streams/emulator.js';
import type { EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { handshakeOf, memoryOf } from '../emulation.js';
import { BAUD_RATE } from '../one-transfer.js';
import { COMMAND, HANDSHAKE, MEMORY_SIZE, WORD } from './protocol.js';

export function emulateSensus(model: Model, options: EmulatorOptions = {}): Emulator {
  const handshake = handshakeOf(HANDSHAKE, model, options);
  const memory = withChecksum(sum16le, memoryOf(model, MEMORY_SIZE, options));
  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        if ((yield* nextByte()) !== COMMAND.wake) return;
        answer(WORD.ok, handshake);
        if ((yield* nextByte()) === COMMAND.memory) answer(WORD.data, memory, WORD.end);
      },
  );
}
