import { bigEndian, bytes, joinBytes, sameBytes, slices } from '../../../streams/bytes.js';
import { nextByte, scripted, type Emulator } from '../../../streams/emulator.js';
import { u16be } from '../../../streams/fields.js';
import { DEFAULT_SERIAL, type EmulatorOptions } from '../../emulation.js';
import type { Model } from '../../family.js';
import { CHECK, frameOf, HEAD, START } from './frames.js';
import { HEADER_SIZE } from './parser.js';
import { ANSWER, BAUD_RATE, COMMAND, GREETING, LIST, PART_SIZE } from './protocol.js';

export interface DiveComputerEuOptions extends EmulatorOptions {
  /** How many dives it keeps. */
  keptDives?: number;
}

const MAX_ARGUMENT = 2;

export function emulateDiveComputerEu(_: Model, options: DiveComputerEuOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, keptDives = 0xffff } = options;
  const dives = (options.dives ?? []).slice(0, keptDives);
  const greeting = new Uint8Array(GREETING.size);
  greeting.set(bigEndian(serial >>> 16, 2), GREETING.serialHighAt);
  greeting.set(bigEndian(serial, 2), GREETING.serialLowAt);
  const list = joinBytes([bigEndian(dives.length, 2), ...dives.map((dive) => dive.subarray(0, LIST.entrySize))]);

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        if ((yield* nextByte()) !== START) return;
        const head = bytes(START, yield HEAD.size - 1);
        if (HEAD.length(head) > MAX_ARGUMENT) return;
        const rest = yield HEAD.length(head) + CHECK.size;
        const [command, argument] = [HEAD.code(head), rest.subarray(0, -CHECK.size)];
        if (!sameBytes(bytes(head, rest), frameOf(command, argument))) return;

        if (command === COMMAND.greet) answer(frameOf(ANSWER.greeting, greeting));
        if (command === COMMAND.list) answer(frameOf(ANSWER.list, list));
        const dive = command === COMMAND.dive && argument.length === 2 && dives[u16be(argument, 0) - 1];
        if (!dive) return;
        answer(frameOf(ANSWER.header, dive.subarray(0, HEADER_SIZE)));
        for (const part of slices(dive.subarray(HEADER_SIZE), PART_SIZE)) answer(frameOf(ANSWER.profile, part));
      },
  );
  return { ...device, advertisedName: 'DiveComputer' };
}
