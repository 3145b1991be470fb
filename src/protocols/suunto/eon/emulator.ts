import {
  checkedDump, DEFAULT_SERIAL, nextByte, scripted, slices, sum8, withChecksum, type Emulator, type EmulatorOptions,
  type Model
} from '../../../driver/index.js';
import { fillRing } from '../common/emulated-ring.js';
import { shortSerial } from '../common/serials.js';
import { BAUD_RATE } from '../common/whole-memory.js';
import { MEMORY_SIZE, RING, SERIAL_AT } from './layout.js';
import { COMMAND, NAME_SIZE } from './protocol.js';

/** The memory goes out in pieces, so that a fault can strike in the middle of it. */
const PIECE_SIZE = 64;

function memoryWith(options: EmulatorOptions): Uint8Array {
  const memory = new Uint8Array(MEMORY_SIZE);
  memory.set(shortSerial(options.serial ?? DEFAULT_SERIAL), SERIAL_AT);
  fillRing(memory, RING, options);
  return memory;
}

export function emulateEon({ name }: Model, options: EmulatorOptions = {}): Emulator {
  const memory = checkedDump(options.memory ?? memoryWith(options), name, MEMORY_SIZE);
  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const code = yield* nextByte();
        if (code === COMMAND.memory) for (const piece of slices(withChecksum(sum8, memory), PIECE_SIZE)) answer(piece);
        // Where the device keeps these two is not known.
        if (code === COMMAND.name) yield NAME_SIZE;
        if (code === COMMAND.interval) yield 1;
      },
  );
}
