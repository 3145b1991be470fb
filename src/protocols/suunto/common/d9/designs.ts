// What a model of the d9 or vyper2 family is made of.
import { field, lastOf, u16le, type ModelRow, type Ring } from '../../../../driver/index.js';
import type { Formats } from './formats.js';

interface MemoryMap {
  size: number;
  serialAt: number;
  dives: Ring;
}

export const SMALL_MEMORY: MemoryMap = { size: 0x8000, serialAt: 0x23, dives: { begin: 0x19a, end: 0x7ffe } };
export const LARGE_MEMORY: MemoryMap = { size: 0x10000, serialAt: 0x24, dives: { begin: 0x19a, end: 0xebf0 } };

export const POINTERS_AT = 0x190;
export const POINTERS = {
  newest: field(0, u16le),
  count: field(2, u16le),
  /** Where the next dive will go. */
  head: field(4, u16le),
  oldest: field(6, u16le),
};

/** What stands ahead of each dive in the ring, and is no part of its record. */
export const LINKS_SIZE = 4;
export const LINKS = { older: field(0, u16le), newer: field(2, u16le) };

export interface Design extends ModelRow {
  memory: MemoryMap;
  formats: Formats;
  baudRate: number;
}

export const design = (
  product: string,
  number: number,
  formats: Formats,
  memory: MemoryMap,
  baudRate: number,
): Design => ({
  vendor: 'Suunto',
  product,
  number,
  transports: ['serial'],
  memory,
  formats,
  baudRate,
});

/** A number that is not known is taken for the nearest one below it. `designs` are in the order of their numbers. */
export const designOf = (designs: readonly Design[], number: number): Design =>
  lastOf(designs.filter((known) => known.number <= number)) ?? designs[0]!;
