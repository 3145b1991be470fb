import {
  converted, field, formatError, hexNumber, readFields, ringSize, u32le, type Memory, type Ring, type Wire
} from '../../../driver/index.js';
import { newestAtStart, newestLast, type Listing } from '../common/listing.js';
import { PAGE_SIZE, type MemoryMap } from '../common/memory-map.js';
import type { Design } from './models.js';

/** Where the flash map describes each area. */
export const AREA_AT = { logbook: 0x50, profiles: 0x70 } as const;

const BOUNDS = { begin: field(0, u32le), end: converted(field(4, u32le), (lastByte) => lastByte + 1) };
const IN_USE = { first: field(8, u32le), last: field(12, u32le) };

/** The model's layout, with the areas where the device says that they are. */
export function layoutIn(wire: Wire, flashMap: Uint8Array, usual: MemoryMap, flash: Memory): MemoryMap {
  const area = (name: keyof typeof AREA_AT): Ring => {
    const ring = readFields(BOUNDS, flashMap, AREA_AT[name]);
    if (ring.begin === usual[name].begin && ring.end === usual[name].end) return ring;
    const claim = `The device puts its ${name} from ${hexNumber(ring.begin)} to ${hexNumber(ring.end)}`;
    const isReadable = ringSize(ring) >= flash.packetSize && ring.begin % PAGE_SIZE === 0 && ring.end % PAGE_SIZE === 0;
    if (!isReadable || ring.end > flash.size) throw formatError(`${claim}, which cannot be right`);
    wire.warn('unknown-device', `${claim}, which is not the usual place; reading from there`);
    return ring;
  };
  return { ...usual, logbook: area('logbook'), profiles: area('profiles') };
}

/** In a list, `last` is the last byte in use. In a ring it is just past that. */
export function listingIn(
  flashMap: Uint8Array,
  { listsNewestFirst }: Design,
  flash: Memory,
  layout: MemoryMap,
): Listing {
  const { first, last } = readFields(IN_USE, flashMap, AREA_AT.logbook);
  return listsNewestFirst ? newestAtStart(flash, layout, last + 1) : newestLast(flash, layout, first, last);
}
