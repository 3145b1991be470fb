import {
  bytes, erasedMemory, nextByte, sameBytes, u24be, u8, type Command, type EmulatorOptions
} from '../../../driver/index.js';
import { checksumOf, IMAGE_SIZE, PART } from './firmware-file.js';
import { writesPages } from './flash.js';
import { COMMAND, FLASH, installArgument, PART_VERSION_SIZE } from './protocol.js';

export interface ServiceOptions extends Pick<EmulatorOptions, 'memory'> {
  /** The versions of the fourth generation's firmware parts, by their type. The others of the three that it has are at zero. */
  partVersions?: Readonly<Record<number, readonly number[]>>;
  /** Is given each firmware image or part that the device accepts. */
  onInstall?: (firmware: Uint8Array) => void;
}

/** The commands of service mode. Each takes its argument, and gives what comes before the ready byte. */
type Service = Partial<Record<number, () => Command<Uint8Array | void>>>;

export function emulateFlash(firmware: number, { memory, onInstall }: ServiceOptions): Service {
  let contents: Uint8Array | undefined;
  // Made on first use, since most emulators never need their 4 MiB.
  const flash = (address: number, size: number): Uint8Array => {
    if (!contents) (contents = erasedMemory(FLASH.size)).set(memory?.subarray(0, FLASH.size) ?? []);
    return contents.subarray(address, address + size);
  };
  const programming = (size: number) =>
    function* (): Command {
      const target = flash(u24be(yield 3, 0), size);
      const data = yield size;
      // Without an erase, bits can only be cleared.
      target.set(target.map((old, at) => old & data[at]!));
    };
  return {
    *[COMMAND.readBlock]() {
      const range = yield 6;
      return flash(u24be(range, 0), u24be(range, 3));
    },
    *[COMMAND.erase]() {
      const range = yield 4;
      flash(u24be(range, 0), u8(range, 3) * FLASH.blockSize).fill(0xff);
    },
    [COMMAND.writeBlock]: programming(FLASH.blockSize),
    [COMMAND.writePage]: writesPages(firmware) ? programming(FLASH.pageSize) : undefined,
    *[COMMAND.install]() {
      const image = flash(FLASH.firmwareAt, IMAGE_SIZE).slice();
      if (sameBytes(yield 5, installArgument(checksumOf(image)))) onInstall?.(image);
    },
  };
}

/** The main firmware, the second processor's and the fonts. */
const PART_TYPES = [0xff, 0xfe, 0x10];

export const emulateParts = ({ partVersions = {}, onInstall }: ServiceOptions): Service => ({
  *[COMMAND.partVersion]() {
    const type = yield* nextByte();
    return bytes(partVersions[type] ?? new Uint8Array(PART_VERSION_SIZE).fill(PART_TYPES.includes(type) ? 0 : 0xff));
  },
  *[COMMAND.uploadPart]() {
    const start = yield PART.overhead;
    const part = bytes(start, yield PART.length(start));
    onInstall?.(part);
  },
});
