import {
  bigEndian, DEFAULT_SERIAL, joinBytes, scripted, slices, u16be, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { frameOf, nextCommand } from './frames.js';
import { HEADER_SIZE } from './layout.js';
import { ANSWER, BAUD_RATE, COMMAND, GREETING, LIST, PART_SIZE } from './protocol.js';

export interface DiveComputerEuOptions extends EmulatorOptions {
  /** How many dives it keeps. */
  capacity?: number;
}

export function emulateDiveComputerEu(_: Model, options: DiveComputerEuOptions = {}): Emulator {
  const { serial = DEFAULT_SERIAL, capacity = 0xffff } = options;
  const dives = (options.dives ?? []).slice(0, capacity);
  const greeting = new Uint8Array(GREETING.size);
  greeting.set(bigEndian(serial >>> 16, 2), GREETING.serialHighAt);
  greeting.set(bigEndian(serial, 2), GREETING.serialLowAt);
  const list = joinBytes([bigEndian(dives.length, 2), ...dives.map((dive) => dive.subarray(0, LIST.entrySize))]);

  const device = scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const command = yield* nextCommand();
        if (!command) return;
        const { code, argument } = command;
        if (code === COMMAND.greet) answer(frameOf(ANSWER.greeting, greeting));
        if (code === COMMAND.list) answer(frameOf(ANSWER.list, list));
        const dive = code === COMMAND.dive && argument.length === 2 && dives[u16be(argument, 0) - 1];
        if (!dive) return;
        answer(frameOf(ANSWER.header, dive.subarray(0, HEADER_SIZE)));
        for (const part of slices(dive.subarray(HEADER_SIZE), PART_SIZE)) answer(frameOf(ANSWER.profile, part));
      },
  );
  return { ...device, advertisedName: 'DiveComputer' };
}
