import {
  bigEndian, checkedDump, DEFAULT_SERIAL, erasedMemory, formatError, fromAscii, littleEndian, ringAddress, ringSize,
  ringStart, writeToRing, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { ID_PAGE, MODEL_AT, PAGE_SIZE, POINTER_PAGE, profileOf, type MemoryMap } from './memory-map.js';
import { putSerial } from './serials.js';
import { firmwareAt, type Versioned } from './versions.js';

export interface OceanicOptions extends EmulatorOptions {
  /** Its 16 letters, for playing a model that is not known. */
  version?: string;
  /** The places in `dives` of those whose logbook entry has been erased. */
  deleted?: readonly number[];
}

/** `4A`, which is newer than every firmware that matters. */
const DEFAULT_FIRMWARE = 0x3441;

export function versionOf(model: Versioned, { version, vendorData, firmware }: OceanicOptions): Uint8Array {
  const given = version === undefined ? vendorData?.[0] : fromAscii(version);
  if (given?.length === PAGE_SIZE) return given;
  if (given) throw formatError(`A version has ${PAGE_SIZE} bytes, not ${given.length}`);
  const usual = fromAscii(model.version.replaceAll('?', '0'));
  usual.set(bigEndian(firmware ?? DEFAULT_FIRMWARE, 2), firmwareAt(model.version));
  return usual;
}

/** The logbook entries of `dives`, newest first. */
export const entriesOf = ({ entrySize }: MemoryMap, { dives = [], deleted = [] }: OceanicOptions): Uint8Array[] =>
  dives.map((dive, place) => (deleted.includes(place) ? erasedMemory(entrySize) : dive.subarray(0, entrySize)));

/** Each profile goes where its own entry points, over any older one. */
export function writeProfiles(image: Uint8Array, layout: MemoryMap, dives: readonly Uint8Array[]): void {
  const { profiles, entrySize } = layout;
  for (const dive of [...dives].reverse())
    writeToRing(image, profiles, ringAddress(profiles, profileOf(layout, dive).begin), dive.subarray(entrySize));
}

function writeLogbook(image: Uint8Array, layout: MemoryMap, options: OceanicOptions): void {
  const { logbook, entrySize } = layout;
  const entries = entriesOf(layout, options);
  const head = entries.reduceRight(
    (address, entry) => writeToRing(image, logbook, address, entry),
    ringStart(logbook, options, entrySize),
  );
  // An empty logbook still counts one entry, which is blank.
  const oldest = ringAddress(logbook, head - Math.min(Math.max(1, entries.length) * entrySize, ringSize(logbook)));
  const newest = layout.pointsPastNewest ? head : ringAddress(logbook, head - entrySize);
  image.set([...littleEndian(oldest, 2), ...littleEndian(newest, 2)], POINTER_PAGE + 4);
}

/** A copy of the dump, or a memory that holds the dives. `ringOffset` moves only its logbook. */
export function imageOf(model: Model, layout: MemoryMap, options: OceanicOptions): Uint8Array {
  const { memory, dives = [], serial = DEFAULT_SERIAL } = options;
  if (memory) {
    checkedDump(memory, model.name, layout.size);
    return new Uint8Array(memory);
  }
  const image = erasedMemory(layout.size);
  image.set(bigEndian(model.number, 2), ID_PAGE + MODEL_AT);
  putSerial(image.subarray(ID_PAGE), serial, layout.serial);
  if (ringSize(layout.profiles) > 0) writeProfiles(image, layout, dives);
  if (ringSize(layout.logbook) > 0) writeLogbook(image, layout, options);
  return image;
}

/** The pages from `first` to `last`, if the memory has them. */
export const pagesIn = (image: Uint8Array, first: number, last: number): Uint8Array | undefined =>
  first <= last && last < image.length / PAGE_SIZE
    ? image.subarray(first * PAGE_SIZE, (last + 1) * PAGE_SIZE)
    : undefined;
