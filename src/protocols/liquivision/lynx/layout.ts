import {
  bytes, crc, field, littleEndian, startsWith, u32le, type BytesLike, type Ring
} from '../../../driver/index.js';
import { formatOf } from './formats.js';

export const MEMORY_SIZE = 0x200000;
export const PAGE_SIZE = 0x1000;
export const SEGMENT_SIZE = 0x400;

export const LOGBOOK: Ring = { begin: PAGE_SIZE, end: 25 * PAGE_SIZE };
export const PROFILES: Ring = { begin: LOGBOOK.end, end: 500 * PAGE_SIZE };

/** In the first segment. Slots have two bytes, and addresses four. */
export const POINTER = { oldestSlot: 0x46, nextSlot: 0x48, profilesBegin: 0x4a, profilesEnd: 0x4e } as const;

/** A header opens with its CRC, where a record has the version. */
export const CRC_SIZE = 4;
export const versionOf = field(0, u32le);
export const sampleCountOf = field(8, u32le);
export const eventCountOf = field(12, u32le);
export const profileAddressOf = field(16, u32le);

/** No header straddles two pages. */
const slotsInPage = (headerSize: number): number => Math.floor(PAGE_SIZE / headerSize);

export const slotCount = (headerSize: number): number =>
  (slotsInPage(headerSize) * (LOGBOOK.end - LOGBOOK.begin)) / PAGE_SIZE;

/** Slots go round, in both directions. */
export function slotAddress(slot: number, headerSize: number): number {
  const [inPage, count] = [slotsInPage(headerSize), slotCount(headerSize)];
  const place = ((slot % count) + count) % count;
  return LOGBOOK.begin + Math.floor(place / inPage) * PAGE_SIZE + (place % inPage) * headerSize;
}

export const withVersion = (header: Uint8Array, version: number): Uint8Array =>
  bytes(littleEndian(version, CRC_SIZE), header.subarray(CRC_SIZE));

const HEADER_CRC = crc({ width: 32, polynomial: 0x04c11db7, initial: 0xffffffff, finalXor: 0xffffffff, order: 'le' });

export const crcOf = (header: Uint8Array, version: number): BytesLike =>
  HEADER_CRC.of(withVersion(header, version).subarray(0, -formatOf(version).uncheckedSize));

export const isSound = (header: Uint8Array, version: number): boolean => startsWith(header, crcOf(header, version));
