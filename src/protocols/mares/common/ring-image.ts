import {
  bigEndian, checkedDump, DEFAULT_SERIAL, erasedMemory, littleEndian, ringStart, u16le, writeToRing,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { SERIAL_ADDRESS } from './logbook-memory.js';
import { HEAD_ADDRESS, mapAmong, MODEL_ADDRESS, type MappedModel } from './ring-layout.js';

/** The memory of an emulated Nemo or Puck. A dump says itself which model it is of. */
export function imageOf(models: readonly MappedModel[], { name, number }: Model, options: EmulatorOptions): Uint8Array {
  const { memory, dives = [], serial = DEFAULT_SERIAL } = options;
  const { size, dives: ring } = mapAmong(models, memory?.[MODEL_ADDRESS] ?? number);
  if (memory) return checkedDump(memory, name, size);

  const image = erasedMemory(size);
  const head = dives.reduceRight(
    (at, dive) => {
      const length = u16le(dive, 0);
      image.set(dive.subarray(length, length + size - ring.end), ring.end);
      return writeToRing(image, ring, at, dive.subarray(0, length));
    },
    ringStart(ring, options, 1),
  );
  image[MODEL_ADDRESS] = number;
  image.set(bigEndian(serial, 2), SERIAL_ADDRESS);
  image.set(littleEndian(head, 2), HEAD_ADDRESS);
  return image;
}
