import {
  converted, Draft, field, formatError, fromAscii, hundredths, i16le, instant, minutes, preview, startsWith, tenths,
  u16le, u32le, wallTime, type DiveMode, type Field, type StartTime
} from '../../../driver/index.js';
import { NOTE_SIZE } from './notes.js';

/** One of the two layouts of a dive's header. */
export interface HeaderFormat {
  signature: Uint8Array;
  size: number;
  noteCount: Field;
  mode: Field;
  summary: Record<'duration' | 'maxDepth' | 'minTemperature' | 'surfacePressure', Field>;
  averageDepth?: Field;
  utcOffset?: Field;
  /** Where the oxygen and helium of the first diluent are. */
  diluentAt?: number;
}

/** In bar, from steps of 10 Pa. */
export const pressureAt = (offset: number): Field => converted(field(offset, u16le), (value) => value / 10_000);

/** In °C, from ten signed bits that count tenths. */
export const packedTemperature = (offset: number, mask: number): Field =>
  converted(field(offset, u32le, mask), (value) => ((value << 22) >> 22) / 10);

export const SHORT_HEADER: HeaderFormat = {
  signature: fromAscii('DivE'),
  size: 32,
  noteCount: field(16, u32le, 0x3ffff),
  mode: field(12, u32le, 0x38000000),
  summary: {
    duration: field(12, u32le, 0x1ffff),
    maxDepth: hundredths(field(20, u16le)),
    minTemperature: packedTemperature(16, 0xffc0000),
    surfacePressure: pressureAt(24),
  },
  diluentAt: 26,
};

export const LONG_HEADER: HeaderFormat = {
  signature: fromAscii('DiVE'),
  size: 64,
  noteCount: field(20, u32le),
  mode: field(18),
  summary: {
    duration: field(12, u32le),
    maxDepth: hundredths(field(28, u16le)),
    minTemperature: tenths(field(24, i16le)),
    surfacePressure: pressureAt(32),
  },
  averageDepth: hundredths(field(38, u16le)),
  utcOffset: minutes(field(40, i16le)),
};

export const diveNumber: Field = field(6, u16le);

export const MODES: Record<number, DiveMode | undefined> = {
  0: undefined,
  1: 'open-circuit',
  2: 'closed-circuit',
  3: 'closed-circuit', // Manual
  4: 'freedive',
  5: 'gauge',
  6: 'semi-closed', // Active
  7: 'semi-closed', // Passive
  8: 'closed-circuit', // A bailout rebreather
};

export const isLoop = (mode: number): boolean => MODES[mode] === 'closed-circuit' || MODES[mode] === 'semi-closed';

export function formatOf(dive: Uint8Array): HeaderFormat {
  const format = [SHORT_HEADER, LONG_HEADER].find(({ signature }) => startsWith(dive, signature));
  if (!format) throw formatError(`It begins with ${preview(dive.subarray(0, 4))}, which is no known signature`);
  return format;
}

export const statedSize = (format: HeaderFormat, header: Uint8Array): number =>
  format.size + format.noteCount(header) * NOTE_SIZE;

const YEAR_2000 = 946_684_800;
const LARGEST_UTC_OFFSET = 15 * 3600;

const secondsSince2000 = field(8, u32le);

/** A header with an offset keeps UTC. One without keeps the diver's time. */
export function startOf(header: Uint8Array, draft = new Draft()): StartTime | undefined {
  if (secondsSince2000(header) === 0) return undefined;
  const seconds = YEAR_2000 + secondsSince2000(header);
  const utcOffset = formatOf(header).utcOffset?.(header);
  if (Math.abs(utcOffset ?? 0) <= LARGEST_UTC_OFFSET) return wallTime(seconds + (utcOffset ?? 0), utcOffset);
  draft.warn(`The offset from UTC, ${utcOffset} s, is that of no time zone`);
  return instant(seconds);
}
