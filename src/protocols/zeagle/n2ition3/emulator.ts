import {
  bytes, nextByte, sameBytes, scripted, u16le, u8, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { imageOf } from '../../cressi/common/seiko-image.js';
import { LAYOUT } from './models.js';
import { BAUD_RATE, COMMAND, FRAME, frameOf, START } from './protocol.js';

export function emulateN2ition3({ name }: Model, options: EmulatorOptions = {}): Emulator {
  const image = imageOf(name, LAYOUT, options);

  // Only the sizes of the greeting, and of the byte ahead of the memory, are known.
  const replyTo = (body: Uint8Array): Uint8Array | undefined => {
    if (body[0] === COMMAND.greet) return bytes(COMMAND.greet, new Uint8Array(7));
    if (body[0] !== COMMAND.read || body.length !== 8) return undefined;
    const address = u16le(body, 1);
    return bytes(COMMAND.read, image.subarray(address, address + u8(body, 3)));
  };

  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const first = yield* nextByte();
        if (first !== START) return answer(first);
        const header = bytes(first, yield FRAME.header - 1);
        const command = bytes(header, yield FRAME.length(header) + FRAME.trailer);
        const body = command.subarray(FRAME.header, -FRAME.trailer);
        const reply = sameBytes(command, frameOf(body)) && replyTo(body);
        answer(command);
        if (reply) answer(frameOf(reply));
      },
  );
}
