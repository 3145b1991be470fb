import {
  bytes, hexData, hexFrame, nextInside, NO_BYTES, scripted, u16le, u8, type Emulator
} from '../../../driver/index.js';
import { FRAMING, READ, type Cable } from './hex-protocol.js';

/** A Puck or a Darwin with this memory, and its cable. */
export const serving = (image: Uint8Array, { baudRate, echoes }: Cable): Emulator =>
  scripted(
    baudRate,
    (answer) =>
      function* () {
        const inside = yield* nextInside(FRAMING);
        const echo = echoes ? bytes(FRAMING.open, inside, FRAMING.close) : NO_BYTES;
        const command = hexData(FRAMING, inside);
        if (command?.length !== 4 || command[0] !== READ) return answer(echo);
        const address = u16le(command, 1);
        answer(echo, hexFrame(FRAMING, image.subarray(address, address + u8(command, 3))));
      },
  );
