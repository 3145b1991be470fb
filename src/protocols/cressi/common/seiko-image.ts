import {
  bytes, checkedDump, erasedMemory, littleEndian, ringAddress, ringStart, writeToRing, type EmulatorOptions
} from '../../../driver/index.js';
import { SLOTS, type Layout } from './seiko-layout.js';

/** The memory of an emulated Edy or N2iTiON3. */
export function imageOf(name: string, layout: Layout, options: EmulatorOptions): Uint8Array {
  if (options.memory) return checkedDump(options.memory, name, layout.size);

  const { dives = [] } = options;
  const { dives: ring, indexAddress, pointer } = layout;
  const pointerTo = (address: number): number[] =>
    littleEndian((address - pointer.origin) / pointer.unit, pointer.size);
  const image = erasedMemory(layout.size);
  let head = ringStart(ring, options, pointer.unit);
  [...dives].reverse().forEach((dive, number) => {
    image.set(pointerTo(head), indexAddress + (number % SLOTS) * pointer.size);
    head = ringAddress(ring, Math.ceil(writeToRing(image, ring, head, dive) / pointer.unit) * pointer.unit);
    const oldest = Math.max(0, number + 1 - SLOTS);
    image.set(bytes(number % SLOTS, oldest % SLOTS, pointerTo(head)), indexAddress + layout.endsAt);
  });
  return image;
}
