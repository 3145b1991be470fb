import {
  bigEndian, bytes, checkedDump, DEFAULT_SERIAL, Draft, erasedMemory, ringStart, toBcd, writeToRing, type Emulator,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { LEGACY, predatorBlocks } from '../common/blocks.js';
import { shearwaterDevice } from '../common/emulator.js';
import { DIVES, FINAL_AT } from './memory.js';
import { MEMORY } from './protocol.js';

export interface PredatorOptions extends EmulatorOptions {
  /** How many bytes of an upload come at once. */
  uploadBlockSize?: number;
  /** Whether the last block can be asked for again, as ISO 14229 has it. The default is that it can. */
  repeatsBlocks?: boolean;
}

export function finalBlock(
  model: number,
  { serial = DEFAULT_SERIAL, firmware = 37 }: EmulatorOptions = {},
): Uint8Array {
  const block = new Uint8Array(LEGACY.blockSize);
  block.set(bytes(bigEndian(LEGACY.final, 2), bigEndian(serial, 4), 0, 0, 0, 0, toBcd(firmware), 0, 0, model));
  return block;
}

const withoutFinal = (dive: Uint8Array): Uint8Array =>
  predatorBlocks(dive, new Draft()).final ? dive.subarray(0, -LEGACY.blockSize) : dive;

function imageOf(model: Model, options: PredatorOptions): Uint8Array {
  const image = erasedMemory(MEMORY.size);
  (options.dives ?? []).reduceRight(
    (at, dive) => writeToRing(image, DIVES, at, withoutFinal(dive)),
    ringStart(DIVES, options, LEGACY.blockSize),
  );
  image.set(finalBlock(model.number, options), FINAL_AT);
  return image;
}

export function emulatePredator(model: Model, options: PredatorOptions = {}): Emulator {
  const { memory: data = imageOf(model, options), uploadBlockSize: blockSize = 128, repeatsBlocks } = options;
  checkedDump(data, model.name, MEMORY.size);
  return shearwaterDevice(
    () => ({ open: (address) => (address === MEMORY.address ? { data, blockSize } : undefined) }),
    repeatsBlocks,
  );
}
