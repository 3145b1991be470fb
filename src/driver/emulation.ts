import { DiveStreamError, formatError } from '../streams/errors.js';
import type { TransportKind } from '../streams/wire/link.js';
import { ringAddress, type Ring } from '../streams/memory/ring.js';

/** What an emulated device holds. */
export interface EmulatorOptions {
  /** The `data` of records, newest first. Those that no longer fit are overwritten, as on the device. */
  dives?: readonly Uint8Array[];
  /** A memory dump, in place of `dives`, for devices whose download reads their memory. */
  memory?: Uint8Array;
  /** The kind of link that it is on. The default is the first that the model has. */
  transport?: TransportKind;
  serial?: number;
  firmware?: number;
  /** What its clock reads, in its own ticks, where that has no epoch. */
  deviceTime?: number;
  /** What it said of itself when `memory` was dumped: the data of that dump's `vendor` events. */
  vendorData?: readonly Uint8Array[];
  /** Where the oldest dive is put, as a fraction of the ring, so that a few dives can wrap around its end. */
  ringOffset?: number;
}

export const DEFAULT_SERIAL = 12_345;

export const erasedMemory = (size: number): Uint8Array => new Uint8Array(size).fill(0xff);

/** Writes into a ring, and returns the address that follows the data. */
export function writeToRing(memory: Uint8Array, ring: Ring, address: number, data: Uint8Array): number {
  if (data.length > ring.end - ring.begin) {
    throw new DiveStreamError('invalid-argument', `A dive of ${data.length} bytes does not fit this device's memory`);
  }
  const room = ring.end - address;
  memory.set(data.subarray(0, room), address);
  memory.set(data.subarray(room), ring.begin);
  return ringAddress(ring, address + data.length);
}

/** The address that `ringOffset` stands for. */
export const ringStart = (ring: Ring, { ringOffset = 0 }: EmulatorOptions, alignment: number): number =>
  ringAddress(ring, ring.begin + Math.floor(((ring.end - ring.begin) * ringOffset) / alignment) * alignment);

/** The dump that an emulator was given, which must have one of its device's sizes. */
export function checkedDump(dump: Uint8Array, name: string, ...sizes: number[]): Uint8Array {
  if (sizes.includes(dump.length)) return dump;
  throw formatError(
    `A dump of the ${name} has ${sizes.join(' or ')} bytes, not ${dump.length}`,
    'Check the model, and that the dump is whole.',
  );
}
