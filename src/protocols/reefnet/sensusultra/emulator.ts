import {
  endsInChecksum, erasedMemory, littleEndian, nextByte, slices, u16le, withChecksum, type Answer, type Command,
  type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { handshakeOf, memoryOf, speakingFirst } from '../common/emulation.js';
import { CRC } from '../common/handshake.js';
import {
  BAUD_RATE, COMMAND, HANDSHAKE, MEMORY_SIZE, PAGE_SIZE, PARAMETERS, PROMPT, USER_SIZE, VERDICT
} from './protocol.js';

export interface SensusUltraOptions extends EmulatorOptions {
  /** How many of the newest pages hold anything, so that a few dives can overflow. */
  keptPages?: number;
  /** What its owner has stored in it. */
  userArea?: Uint8Array;
}

const MEASUREMENT = Uint8Array.of(0x7a, 0x01, 0x83, 0x72, 0xf5, 0x03);

function* ask(answer: Answer, size: number): Command<Uint8Array> {
  const data = new Uint8Array(size);
  for (let index = 0; index < size; index++) {
    answer(PROMPT);
    data[index] = yield* nextByte();
  }
  return data;
}

function* sendPages(answer: Answer, pages: readonly Uint8Array[]): Command {
  for (let number = 0; number < pages.length;) {
    answer(littleEndian(number, 2), withChecksum(CRC, pages[number]!));
    if ((yield* ask(answer, 1))[0] === VERDICT.accept) number++;
  }
}

function pagesOf(model: Model, options: SensusUltraOptions): Uint8Array[] {
  const used = (options.dives ?? []).reduce((size, { length }) => size + length, 0);
  const memory = memoryOf(model, MEMORY_SIZE, options, PAGE_SIZE - (used % PAGE_SIZE));
  const { keptPages = Infinity } = options;
  return [...slices(memory, PAGE_SIZE)].reverse().fill(erasedMemory(PAGE_SIZE), keptPages);
}

export function emulateSensusUltra(model: Model, options: SensusUltraOptions = {}): Emulator {
  const handshake = handshakeOf(HANDSHAKE, model, options);
  const pages = pagesOf(model, options);
  const userArea = erasedMemory(USER_SIZE);
  userArea.set(options.userArea ?? []);

  return speakingFirst({
    baudRate: BAUD_RATE,
    greet(answer) {
      answer(withChecksum(CRC, handshake));
      answer(PROMPT);
    },
    *serve(answer) {
      const command = u16le(Uint8Array.of(yield* nextByte(), ...(yield* ask(answer, 1))), 0);
      const parameter = Object.values(PARAMETERS).find((each) => each.command === command);
      if (parameter) handshake.set(yield* ask(answer, 2), parameter.shownAt);
      if (command === COMMAND.readMemory) yield* sendPages(answer, pages);
      if (command === COMMAND.readUser) yield* sendPages(answer, [...slices(userArea, PAGE_SIZE)]);
      if (command === COMMAND.sense) answer(withChecksum(CRC, MEASUREMENT));
      if (command === COMMAND.writeUser) {
        const message = yield* ask(answer, USER_SIZE + CRC.size);
        if (endsInChecksum(CRC, message)) userArea.set(message.subarray(0, USER_SIZE));
      }
    },
  });
}
