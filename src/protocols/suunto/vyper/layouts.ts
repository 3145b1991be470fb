import { u8, type CalendarTime, type DeviceInfo, type Field, type MemoryRange } from '../../../driver/index.js';
import { startField, type DatedFormat } from '../common/dated-header.js';
import { COMMON_EVENTS } from '../common/delta-profile.js';
import { EON_FORMAT } from '../common/eon-parser.js';
import type { MarkedRing } from '../common/marked-ring.js';
import { serialIn } from '../common/serials.js';

export const MEMORY_SIZE = 0x2000;
const FIRST_YEAR = 1990;

export const VYPER_FORMAT: DatedFormat = {
  headerSize: 14,
  trailerSize: 5,
  startAt: 9,
  codes: { first: 0x79, last: 0x87 },
  events: {
    ...COMMON_EVENTS,
    0x7a: 'ascent',
    0x7b: 'violation',
    0x7c: 'bookmark',
    0x7d: 'surface',
    0x81: 'safety-stop',
  },
  gasChange: 0x87,
};

export const startIn = (format: DatedFormat): Field<CalendarTime> => startField(format, FIRST_YEAR);

export interface Layout extends MarkedRing, DatedFormat {
  /** The model, the firmware, and the serial number as four pairs of decimal digits. */
  identityAt: number;
  /** The address of the mark that ends the log. */
  headAt: number;
}

export const VYPER_LAYOUT: Layout = { ...VYPER_FORMAT, identityAt: 0x24, headAt: 0x51, begin: 0x71, end: MEMORY_SIZE };
export const SPYDER_LAYOUT: Layout = { ...EON_FORMAT, identityAt: 0x16, headAt: 0x1c, begin: 0x4c, end: MEMORY_SIZE };

/** A Spyder has its sample interval where the others have their model number. */
export const SPYDER_INTERVALS: readonly number[] = [20, 30, 60];

/** One read that holds the identity in either layout. */
export const IDENTITIES: MemoryRange = { address: 0x16, size: 20 };

/** `data` is the memory from `address` on. */
export function layoutIn(data: Uint8Array, address = 0): Layout {
  return SPYDER_INTERVALS.includes(u8(data, VYPER_LAYOUT.identityAt - address)) ? SPYDER_LAYOUT : VYPER_LAYOUT;
}

export function identityIn(data: Uint8Array, address = 0): DeviceInfo {
  const at = layoutIn(data, address).identityAt - address;
  return { model: u8(data, at), firmware: u8(data, at + 1), serial: serialIn(data, at + 2) };
}
