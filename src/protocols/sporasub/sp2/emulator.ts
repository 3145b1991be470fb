import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, littleEndian, sameBytes, scripted, u16be, u16le,
  type BytesLike, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { INDEX, MEMORY_SIZE, paddedSize } from './layout.js';
import { BAUD_RATE, COMMAND, frameOf, VERSION } from './protocol.js';

/** The memory is no ring, so it is given the newest dives that fit. */
function imageOf(dives: readonly Uint8Array[]): Uint8Array {
  let needed = INDEX.size;
  const kept = dives.filter((dive) => (needed += paddedSize(dive.length)) < MEMORY_SIZE);
  const image = erasedMemory(MEMORY_SIZE);
  const end = kept.reduceRight((at, dive) => (image.set(dive, at), at + paddedSize(dive.length)), INDEX.size);
  image.set(bytes(littleEndian(kept.length, 2), littleEndian(end, 2)), 2);
  return image;
}

export function emulateSp2(model: Model, options: EmulatorOptions = {}): Emulator {
  const { dives = [], memory = imageOf(dives), serial = DEFAULT_SERIAL, vendorData = [] } = options;
  checkedDump(memory, model.name, MEMORY_SIZE);
  const [version = bytes(0, bigEndian(serial, 2), new Uint8Array(VERSION.size - 3))] = vendorData;

  const serve = (message: Uint8Array): BytesLike | undefined => {
    if (message[0] === COMMAND.version) return version;
    if (message[0] === COMMAND.setClock) return [0];
    if (message[0] !== COMMAND.read || message.length !== 4) return undefined;
    return memory.subarray(u16le(message, 1)).subarray(0, message[3]);
  };

  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const header = yield 4;
        const rest = yield u16be(header, 2) + 4;
        const message = rest.subarray(0, -4);
        const content = sameBytes(bytes(header, rest), frameOf(message)) && serve(message);
        if (content) answer(frameOf(bytes(message[0]! + 1, content)));
      },
  );
}
