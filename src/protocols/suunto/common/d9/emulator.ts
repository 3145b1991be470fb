// A device of the d9 or vyper2 family, without its cable.
import {
  bigEndian, bytes, checkedDump, clockSeconds, DEFAULT_SERIAL, endsInChecksum, erasedMemory, field, littleEndian,
  nextByte, NO_BYTES, readFields, ringAddress, ringSize, ringStart, scripted, u16be, u8, writeToRing, xor8,
  type BytesLike, type Emulator, type EmulatorOptions, type Model
} from '../../../../driver/index.js';
import { designOf, LINKS_SIZE, POINTERS_AT, type Design } from './designs.js';
import { CLOCK_ACCEPTED, COMMAND, frame, PACKET_SIZE, VERSION } from './protocol.js';
import { digitPairs } from '../serials.js';

const DEFAULT_FIRMWARE = 0x01_02_04;
const PLACE_SIZE = 3;
const CLOCK = { year: field(0, u16be), month: field(2), day: field(3), hour: field(4), minute: field(5) };
const CLOCK_SIZE = 7;

const words = (...values: number[]): Uint8Array => bytes(...values.map((value) => littleEndian(value, 2)));

function imageOf({ memory: { size, serialAt, dives: ring } }: Design, options: EmulatorOptions): Uint8Array {
  const { dives = [], serial = DEFAULT_SERIAL } = options;
  const image = erasedMemory(size);
  image.set(digitPairs(serial), serialAt);

  let head = ringStart(ring, options, 1);
  const starts: number[] = [];
  for (const dive of [...dives].reverse()) {
    const links = words(starts[0] ?? head, ringAddress(ring, head + LINKS_SIZE + dive.length));
    starts.unshift(head);
    head = writeToRing(image, ring, head, bytes(links, dive));
  }
  let room = ringSize(ring);
  const count = dives.filter((dive) => (room -= LINKS_SIZE + dive.length) >= 0).length;
  image.set(words(starts[0] ?? head, count, head, starts[count - 1] ?? head), POINTERS_AT);
  return image;
}

export function emulateDevice(designs: readonly Design[], { number }: Model, options: EmulatorOptions): Emulator {
  const version = options.vendorData?.[0] ?? bytes(number, bigEndian(options.firmware ?? DEFAULT_FIRMWARE, 3));
  const design = designOf(designs, VERSION.model(version));
  const memory = options.memory ? Uint8Array.from(options.memory) : imageOf(design, options);
  checkedDump(memory, design.product, design.memory.size);

  /** The part of the memory that a read or write names. */
  const partAt = (place: Uint8Array): Uint8Array | undefined => {
    if (place.length < PLACE_SIZE) return undefined;
    const [address, size] = [u16be(place, 0), u8(place, 2)];
    return size <= PACKET_SIZE && address + size <= memory.length
      ? memory.subarray(address, address + size)
      : undefined;
  };
  const replyTo = (code: number, body: Uint8Array): BytesLike | undefined => {
    const [place, data, part] = [body.subarray(0, PLACE_SIZE), body.subarray(PLACE_SIZE), partAt(body)];
    switch (code) {
      case COMMAND.version:
        return version;
      case COMMAND.read:
        return part && bytes(place, part);
      case COMMAND.write:
        if (part?.length !== data.length) return undefined;
        part.set(data);
        return place;
      case COMMAND.setClock:
        return [body.length === CLOCK_SIZE && clockSeconds(readFields(CLOCK, body)) ? CLOCK_ACCEPTED : 0];
      case COMMAND.resetMaxDepth:
        return NO_BYTES;
      default:
        return undefined;
    }
  };

  return scripted(
    design.baudRate,
    (answer) =>
      function* () {
        const code = yield* nextByte();
        const length = yield 2;
        const rest = yield u16be(length, 0) + xor8.size;
        const reply = endsInChecksum(xor8, bytes(code, length, rest)) && replyTo(code, rest.subarray(0, -xor8.size));
        if (reply) answer(frame(code, reply));
      },
  );
}
