import {
  bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, fromAscii, littleEndian, nextByte, NO_BYTES, overPackets,
  plainPackets, ringStart, scripted, u16le, u32le, writeToRing, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { dialectOf, HEAD_ADDRESSES, MODELS, SERIAL_ADDRESS, type MaresModel, type MemoryMap } from './models.js';
import { headerSizeOf } from './object-parser.js';
import {
  ACK, BAUD_RATE, CHECK_BITS, COMMAND, END, OBJECT, OBJECTS, SEGMENT_SIZE, VERSION, type ObjectId
} from './protocol.js';

export interface IconHdOptions extends EmulatorOptions {
  /** For a Quad: whether it has the 1 MB flash. */
  hasLargerFlash?: boolean;
  /** The name in its version, for playing a model that is not known. */
  calledBy?: string;
}

function imageOf(map: MemoryMap, ringDives: readonly Uint8Array[], options: IconHdOptions): Uint8Array {
  const image = erasedMemory(map.size);
  image.set(littleEndian(options.serial ?? DEFAULT_SERIAL, 4), SERIAL_ADDRESS);
  const head = ringDives.reduceRight(
    (at, dive) => writeToRing(image, map.dives, at, dive),
    ringStart(map.dives, options, 2),
  );
  if (ringDives.length > 0) image.set(littleEndian(head, 4), HEAD_ADDRESSES[ringDives.length % 2]);
  return image;
}

function objectsOf(model: MaresModel, { dives = [], serial = DEFAULT_SERIAL }: IconHdOptions): Map<string, Uint8Array> {
  const objects: [ObjectId, Uint8Array][] = [
    [OBJECTS.model, bytes(littleEndian(model.number, 4))],
    [OBJECTS.serial, fromAscii(String(serial).padStart(16, '0'))],
    [OBJECTS.diveCount, bytes(littleEndian(dives.length, 2))],
  ];
  dives.forEach((dive, index) => {
    objects.push([OBJECTS.diveHeader(index), dive.subarray(0, headerSizeOf(dive))]);
    objects.push([OBJECTS.diveProfile(index), dive.subarray(headerSizeOf(dive))]);
  });
  return new Map(objects.map(([id, data]) => [id.join(), data]));
}

export function emulateIconHd({ name, product }: Model, options: IconHdOptions = {}): Emulator {
  const model = MODELS.find((row) => row.product === product)!;
  const maps = [model.memory, ...(model.largerMemory ? [model.largerMemory] : [])];
  let image = options.memory && checkedDump(options.memory, name, ...maps.map(({ size }) => size));
  const hasLargerFlash = image ? image.length > model.memory.size : options.hasLargerFlash;
  const map = (hasLargerFlash && model.largerMemory) || model.memory;
  const hasObjects = model.format === 'objects';
  const objects = objectsOf(model, hasObjects ? options : {});
  const memory = (): Uint8Array => (image ??= imageOf(map, hasObjects ? [] : (options.dives ?? []), options));
  const version = new Uint8Array(VERSION.size);
  version.set(fromAscii(options.calledBy ?? model.calledBy), VERSION.nameAt);

  const dialect = dialectOf(model, options.transport);

  const device = scripted(BAUD_RATE, (answer) => {
    let unsent = NO_BYTES;

    const openObject = (request: Uint8Array): Uint8Array => {
      const id = request.subarray(1, 4);
      const data = objects.get([u16le(id, 0), id[2]].join());
      const opening = new Uint8Array(OBJECT.openingSize);
      const isInline = data !== undefined && data.length <= OBJECT.openingSize - 4;
      unsent = isInline ? NO_BYTES : (data ?? NO_BYTES);
      if (data)
        opening.set(
          isInline ? bytes(OBJECT.inline, id, data) : bytes(OBJECT.segmented, id, littleEndian(data.length, 4)),
        );
      return opening;
    };
    const segment = (mark: number): Uint8Array => {
      const data = unsent.subarray(0, SEGMENT_SIZE[dialect]);
      unsent = unsent.subarray(data.length);
      return bytes(mark, data);
    };

    return function* () {
      const code = yield* nextByte();
      if ((yield* nextByte()) !== (code ^ CHECK_BITS)) return;
      switch (code) {
        case COMMAND.version:
          return answer(ACK, version, END);
        case COMMAND.flashSize:
          return answer(ACK, littleEndian(map.size, 4), END);
        case COMMAND.evenSegment:
          return answer(ACK, segment(0x00), END);
        case COMMAND.oddSegment:
          return answer(ACK, segment(0x10), END);
        case COMMAND.openObject:
          answer(ACK);
          return answer(openObject(yield OBJECT.openingSize), END);
        case COMMAND.setTime:
          answer(ACK);
          yield 4;
          return answer(END);
        case COMMAND.read: {
          answer(ACK);
          const argument = yield 8;
          const address = u32le(argument, 0);
          return answer(memory().subarray(address, address + Math.min(u32le(argument, 4), map.packetSize)), END);
        }
      }
    };
  });
  if (dialect === 'cable') return device;
  const advertisedName = dialect === 'ble' ? (hasObjects ? 'Mares Genius' : 'Mares bluelink pro') : model.calledBy;
  return overPackets(device, { kind: 'ble', advertisedName }, plainPackets(dialect === 'ble' ? 20 : 244));
}
