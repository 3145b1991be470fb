import {
  bytes, checkedDump, DEFAULT_SERIAL, DiveStreamError, erasedMemory, hexData, hexFrame, littleEndian, nextInside,
  ringAddress, sameBytes, scripted, slices, u16be, withChecksum, writeToRing, type Emulator, type EmulatorOptions,
  type Model
} from '../../../driver/index.js';
import { ADDRESS, HEADER_SIZE, HEADERS, MARK_SIZE, MEMORY_SIZE, placeOf, PROFILES } from './layout.js';
import { BAUD_RATE, FRAMING, MEMORY_CRC, SEND_ALL, SENDING_ALL } from './protocol.js';

/** The memory goes out in pieces, so that a fault can strike a part of it. */
const PIECE_SIZE = 4096;

/** Each profile goes where its header says, so the dives must be successive ones of one device. */
function imageOf(model: number, { dives = [], serial = DEFAULT_SERIAL }: EmulatorOptions): Uint8Array {
  const image = erasedMemory(MEMORY_SIZE);
  let [newest, head] = [HEADERS.begin, PROFILES.begin];
  [...dives].reverse().forEach((dive, number) => {
    const place = placeOf(dive);
    if (!place) throw new DiveStreamError('invalid-argument', 'A dive does not say where its profile belongs');
    newest = ringAddress(HEADERS, HEADERS.begin + number * HEADER_SIZE);
    image.set(dive.subarray(0, HEADER_SIZE), newest);
    writeToRing(
      image,
      PROFILES,
      place.opening,
      bytes(littleEndian(place.closing, MARK_SIZE), dive.subarray(HEADER_SIZE)),
    );
    image.set(littleEndian(place.opening, MARK_SIZE), place.closing);
    head = place.closing + MARK_SIZE;
  });
  image[ADDRESS.model] = model;
  image.set(littleEndian(serial, 3), ADDRESS.serial);
  image.set(littleEndian(newest, 2), ADDRESS.newestHeader);
  image.set(littleEndian(head, 2), ADDRESS.head);
  return image;
}

export function emulateLeonardo({ name, number }: Model, options: EmulatorOptions = {}): Emulator {
  const image = options.memory ? checkedDump(options.memory, name, MEMORY_SIZE) : imageOf(number, options);
  const whole = withChecksum(MEMORY_CRC, image);
  return scripted(
    BAUD_RATE,
    (answer) =>
      function* () {
        const inside = yield* nextInside(FRAMING);
        if (sameBytes(inside, SEND_ALL.subarray(1, -1))) {
          answer(SENDING_ALL);
          for (const piece of slices(whole, PIECE_SIZE)) answer(piece);
          return;
        }
        const command = hexData(FRAMING, inside);
        if (command?.length !== 4) return;
        const address = u16be(command, 0);
        answer(hexFrame(FRAMING, image.subarray(address, address + u16be(command, 2))));
      },
  );
}
