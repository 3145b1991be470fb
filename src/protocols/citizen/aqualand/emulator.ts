import {
  erasedMemory, formatError, nextByte, scripted, slices, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { BAUD_RATE, isLast, NEXT, PACKET_SIZE, WAKE } from './protocol.js';

/** It sends one dive: the dump, or else the newest. */
export function emulateAqualand({ name }: Model, { memory, dives }: EmulatorOptions = {}): Emulator {
  const data = memory ?? dives?.[0] ?? erasedMemory(PACKET_SIZE);
  if (data.length % PACKET_SIZE !== 0 || !isLast(data)) {
    throw formatError(
      `The ${name} sends packets of ${PACKET_SIZE} bytes that end in FF, and these ${data.length} bytes are not that`,
    );
  }
  return scripted(BAUD_RATE, (answer) => {
    let unsent: Uint8Array[] = [];
    return function* () {
      const code = yield* nextByte();
      if (code === WAKE) unsent = [...slices(data, PACKET_SIZE)];
      else if (code === NEXT && unsent.length > 0) answer(unsent.shift()!);
    };
  });
}
