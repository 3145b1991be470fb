import type { MemoryMap, PointerStyle } from '../common/memory-map.js';

export interface Atom2Memory extends MemoryMap {
  /** How many 16-byte pages one read gives. Never try for more: some models answer with zeros and a right checksum. */
  pagesPerRead: 1 | 8 | 16;
}

/** The profiles begin where the logbook ends. */
const memory = (
  size: number,
  [logbookBegin, logbookEnd, profilesEnd]: [number, number, number],
  pointers: PointerStyle,
  rest?: Partial<Atom2Memory>,
): Atom2Memory => ({
  size,
  logbook: { begin: logbookBegin, end: logbookEnd },
  profiles: { begin: logbookEnd, end: profilesEnd },
  entrySize: 8,
  pointers,
  pagesPerRead: 1,
  ...rest,
});

const twoChips = (size: number, logbookBegin: number): Atom2Memory =>
  memory(size, [logbookBegin, 0x10000, size], 'words', {
    entrySize: 16,
    pagesPerRead: 16,
    highMemory: 0x40000,
    profiles: { begin: 0x40000, end: size },
  });

/** Each is named after a model that has it. */
export const MEMORY = {
  // It keeps no dives for download.
  veo1: memory(0x400, [0x400, 0x400, 0x400], 'packed'),
  atom1: memory(0x8000, [0x240, 0x440, 0x8000], 'packed'),
  vt3: memory(0x10000, [0x240, 0xa40, 0x10000], 'packed'),
  epic: memory(0xfff0, [0x240, 0xa40, 0xfff0], 'packed'),
  atom2: memory(0xfff0, [0x240, 0xa40, 0xfe00], 'packed'),
  veo2: memory(0x10000, [0x240, 0xa40, 0xfe00], 'packed'),
  wisdom: memory(0xfff0, [0x3d0, 0xa40, 0xfe00], 'packed'),
  proPlus3: memory(0x10000, [0x3e0, 0xa40, 0xfe00], 'packed', { pagesPerRead: 8 }),
  zenAir: memory(0xfff0, [0x240, 0xa40, 0xfe00], 'words'),
  reactPro: memory(0xfff0, [0x400, 0x600, 0xfe00], 'words', { pointsPastNewest: true }),
  f10: memory(0x10000, [0x100, 0xd80, 0x10000], 'late-addresses', { entrySize: 32 }),
  f11: memory(0x20000, [0x100, 0xd80, 0x20000], 'late-words', { entrySize: 32, pagesPerRead: 8 }),
  oc1: memory(0x20000, [0x240, 0xa40, 0x1fe00], 'words'),
  oci: memory(0x20000, [0x10c0, 0x1400, 0x1fe00], 'words'),
  atom3: memory(0x20000, [0x400, 0xa40, 0x1fe00], 'words'),
  vt4: memory(0x20000, [0x420, 0xa40, 0x1fe00], 'words'),
  tx1: memory(0x40000, [0x780, 0x1000, 0x40000], 'words'),
  a300cs: memory(0x40000, [0x900, 0x1000, 0x3fe00], 'words', { entrySize: 16, pagesPerRead: 16 }),
  i450t: memory(0x40000, [0x10c0, 0x1400, 0x3fe00], 'words', { entrySize: 16 }),
  proPlusX: twoChips(0x440000, 0x1000),
  i770r: twoChips(0x640000, 0x2000),
} satisfies Record<string, Atom2Memory>;

/** For a model that is not known, by the size that ends its version. */
export const MEMORY_BY_SIZE: Record<string, Atom2Memory> = {
  '256K': MEMORY.atom1,
  '512K': MEMORY.vt3,
  '1024': MEMORY.oc1,
  '2048': MEMORY.tx1,
};
