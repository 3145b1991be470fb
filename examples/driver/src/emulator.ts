import { bigEndian, bytes, DEFAULT_SERIAL, nextByte, scripted, type Emulate } from 'divestream/driver';
import { BAUD_RATE, COMMAND, frameOf } from './protocol.js';

export const emulator: Emulate = (model, { dives = [], firmware = 1, serial = DEFAULT_SERIAL }) => {
  const answers: Record<number, (argument: number) => Uint8Array | undefined> = {
    [COMMAND.identify]: () => bytes(model.number, firmware, bigEndian(serial, 4)),
    [COMMAND.list]: () => bytes(...dives.map((dive) => dive.subarray(0, 4))),
    [COMMAND.dive]: (place) => dives[place],
  };
  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const [command, argument] = [yield* nextByte(), yield* nextByte()];
        const data = answers[command]?.(argument);
        if (data) answer(frameOf(bytes(command, argument, data)));
      },
  );
};
