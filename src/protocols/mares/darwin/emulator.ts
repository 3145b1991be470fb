import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, erasedMemory, ringStart, writeToRing, type Emulator,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { serving } from '../common/hex-emulator.js';
import { SERIAL_ADDRESS } from '../common/logbook-memory.js';
import { layoutOf, MEMORY_SIZE, POINTERS_ADDRESS, slotAddress, SLOTS, type Layout } from './models.js';
import { CABLE } from './protocol.js';

function imageOf(layout: Layout, options: EmulatorOptions): Uint8Array {
  const { dives = [], serial = DEFAULT_SERIAL } = options;
  const image = erasedMemory(MEMORY_SIZE);
  let head = ringStart(layout.profiles, options, layout.sampleSize);
  let slot = SLOTS - 1;
  for (const dive of [...dives].reverse()) {
    slot = (slot + 1) % SLOTS;
    image.set(dive.subarray(0, layout.headerSize), slotAddress(layout, slot));
    head = writeToRing(image, layout.profiles, head, dive.subarray(layout.headerSize));
  }
  image.set(bigEndian(serial, 2), SERIAL_ADDRESS);
  image.set(bytes(bigEndian(head, 2), slot), POINTERS_ADDRESS);
  return image;
}

export const emulateDarwin = ({ name, number }: Model, options: EmulatorOptions = {}): Emulator =>
  serving(options.memory ? checkedDump(options.memory, name, MEMORY_SIZE) : imageOf(layoutOf(number), options), CABLE);
