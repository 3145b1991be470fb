import { of } from 'rxjs';
import { formatError } from '../../streams/errors.js';
import type { Memory } from '../../streams/memory.js';

/** A memory that has come whole, to be walked like one on a device. */
export const memoryOf = (image: Uint8Array): Memory => ({
  size: image.length,
  packetSize: 32,
  read: (address, size) => of(image.subarray(address, address + size)),
});

/** The dump that an emulator was given, if any, which must have one of its model's sizes. */
export function checkedDump(dump: Uint8Array | undefined, name: string, ...sizes: number[]): Uint8Array | undefined {
  if (!dump || sizes.includes(dump.length)) return dump;
  throw formatError(
    `A dump of the ${name} has ${sizes.join(' or ')} bytes, but this one has ${dump.length}`,
    'Check the model, and that the dump is complete.',
  );
}
