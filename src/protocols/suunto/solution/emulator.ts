import {
  checkedDump, DEFAULT_SERIAL, nextByte, sameBytes, scripted, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { fillRing } from '../common/emulated-ring.js';
import { shortSerial } from '../common/serials.js';
import { BAUD_RATE } from '../common/whole-memory.js';
import { HEAD_AT, MEMORY_SIZE, mirrored, MIRRORED_RING, SERIAL_AT } from './layout.js';
import { COMMAND, IN_MEMORY, PAST_THE_END, PROMPT } from './protocol.js';

function memoryWith(options: EmulatorOptions): Uint8Array {
  const memory = new Uint8Array(MEMORY_SIZE);
  const head = fillRing(memory, MIRRORED_RING, options);
  memory.reverse();
  memory[HEAD_AT] = mirrored(head);
  memory.set(shortSerial(options.serial ?? DEFAULT_SERIAL), SERIAL_AT);
  return memory;
}

export function emulateSolution({ name }: Model, options: EmulatorOptions = {}): Emulator {
  const memory = checkedDump(options.memory ?? memoryWith(options), name, MEMORY_SIZE);
  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const code = yield* nextByte();
        if (code !== COMMAND.first[0] || !sameBytes(yield 2, COMMAND.first.slice(1))) return answer(PROMPT);
        for (let address = 1; address <= MEMORY_SIZE; address++) {
          const entry = address < MEMORY_SIZE ? [IN_MEMORY, address, memory[address]!] : PAST_THE_END;
          answer(entry);
          yield 1;
          answer(entry.slice(-1));
          if ((yield* nextByte()) !== COMMAND.next) break;
        }
        answer(PROMPT);
      },
  );
}
