import { concatMap, from, ignoreElements, type Observable } from 'rxjs';
import {
  DiveStreamError, ifSupported, memoryAccess, memoryWriting, slices, step, steps, type Backend, type Memory,
  type MemoryBlock, type Script, type Wire, type WritableMemory
} from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { leaving } from '../common/outcome.js';
import { enter, identified, type Device, type Entered } from './device.js';
import { enterServiceMode, erase, FLASH, MAX_ERASE_SIZE, readBlock, writeBlock, writePage } from './protocol.js';

const BLOCKS = { size: FLASH.size, packetSize: FLASH.blockSize, alignment: FLASH.blockSize };

/** From 3.09, and in the Sport line, which counts from 10, from 10.64. */
export const writesPages = (firmware: number): boolean =>
  firmware >= (firmware < firmwareVersion(10, 0) ? firmwareVersion(3, 9) : firmwareVersion(10, 64));

/** Writes an erased block. Pages are safer: a block has no length, so a hiccup ends it and the rest acts as commands. */
export function program({ prompt, info }: Device, address: number, block: Uint8Array): Observable<never> {
  if (!writesPages(info.firmware)) return writeBlock(prompt, address, block).pipe(ignoreElements());
  return from(slices(block, FLASH.pageSize)).pipe(
    concatMap((page, index) => writePage(prompt, address + index * FLASH.pageSize, page)),
    ignoreElements(),
  );
}

export const flashOf = ({ prompt }: Pick<Device, 'prompt'>): Memory => ({
  ...BLOCKS,
  wire: prompt.wire,
  read: (address, size) => readBlock(prompt, address, size),
});

/** Erases ahead of the writing, as much at a time as one command can. */
const erasing = (device: Device, whole: MemoryBlock): WritableMemory => ({
  ...BLOCKS,
  write: (address, block) =>
    steps(function* () {
      const done = address - whole.address;
      if (done % MAX_ERASE_SIZE === 0)
        yield* step(erase(device.prompt, address, Math.min(whole.data.length - done, MAX_ERASE_SIZE)));
      yield* step(program(device, address, block));
    }).pipe(leaving('What is not yet written may be erased', 'Write all of it again.')),
});

function* openFlash(wire: Wire): Script<Entered> {
  const device = yield* enter(wire, enterServiceMode);
  if (!device.isFourthGeneration) return device;
  throw new DiveStreamError('unsupported', 'The OSTC 4 and 5 do not let their memory be read or written');
}

export const flashAccess: Pick<Backend, 'dump' | 'read' | 'write'> = {
  ...memoryAccess(function* (wire) {
    const entered = yield* openFlash(wire);
    // The logs of libdivecomputer 0.6 lack the identity, and a dump can do without.
    const device = yield* step(steps<Device>(() => identified(entered)).pipe(ifSupported()));
    return { memory: flashOf(entered), describe: () => (device ? [{ type: 'devinfo', ...device.info }] : []) };
  }),

  write: (wire, model, block, readsBack) =>
    memoryWriting(function* () {
      const device = yield* identified(yield* openFlash(wire));
      return { memory: flashOf(device), writable: erasing(device, block) };
    })(wire, model, block, readsBack),
};
