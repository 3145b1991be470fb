import {
  nextByte, scripted, sum16le, withChecksum, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { handshakeOf, memoryOf } from '../common/emulation.js';
import { BAUD_RATE } from '../common/one-transfer.js';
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
