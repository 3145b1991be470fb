import {
  bytes, field, formatError, readFields, sameBytes, section, slices, u16le, u8, wallTime, type StartTime
} from '../../../driver/index.js';
import { VERSION_SIZE } from './version.js';

export interface LogbookFormat {
  /** What asks for it on a serial line. */
  command: number;
  entrySize: number;
  /** Where the date and time are, which make the fingerprint. */
  stampInEntry: number;
  stampInDive: number;
}

const LONG: LogbookFormat = { command: 0x21, entrySize: 23, stampInEntry: 17, stampInDive: 12 };
const SHORT: LogbookFormat = { command: 0x23, entrySize: 15, stampInEntry: 3, stampInDive: 4 };
const STAMP = { year: field(0, u16le), month: field(2), day: field(3), hour: field(4), minute: field(5) };
const STAMP_SIZE = 6;

export const logbookFormat = (dataFormat: number): LogbookFormat => (dataFormat < 4 ? LONG : SHORT);

export const ENTRY = { number: field(0, u16le), mode: field(2) };

export const fingerprintOf = ({ stampInEntry }: LogbookFormat, entry: Uint8Array): Uint8Array =>
  section(entry, stampInEntry, STAMP_SIZE);

export const startAt = (data: Uint8Array, offset: number): StartTime | undefined =>
  wallTime(readFields(STAMP, data, offset));

const slotsIn = ({ entrySize }: LogbookFormat, logbook: Uint8Array): Uint8Array[] =>
  [...slices(logbook.subarray(logbook.length % entrySize), entrySize)].reverse();

/** The newest entry ends the logbook, and those with the number 0 fill up its start. */
export function entriesNewestFirst(format: LogbookFormat, logbook: Uint8Array): Uint8Array[] {
  const entries = slotsIn(format, logbook);
  const unused = entries.findIndex((entry) => ENTRY.number(entry) === 0);
  return unused < 0 ? entries : entries.slice(0, unused);
}

/** Whether a number of 0 ends the list ahead of entries that have one. */
export const endsEarly = (format: LogbookFormat, logbook: Uint8Array): boolean =>
  slotsIn(format, logbook).filter((entry) => ENTRY.number(entry) !== 0).length >
  entriesNewestFirst(format, logbook).length;

export const isDiveOf = (format: LogbookFormat, entry: Uint8Array, dive: Uint8Array): boolean =>
  sameBytes(dive.subarray(format.stampInDive, format.stampInDive + STAMP_SIZE), fingerprintOf(format, entry)) &&
  ENTRY.number(dive) === ENTRY.number(entry);

/** A dive tells neither its format nor its mode, so its record also holds the version and the logbook's entry. */
interface RecordParts {
  version: Uint8Array;
  entry: Uint8Array;
  dive: Uint8Array;
}

export const recordOf = ({ version, entry, dive }: RecordParts): Uint8Array =>
  bytes(version.length, entry.length, version, entry, dive);

export function partsOf(record: Uint8Array): RecordParts {
  const [versionSize, entrySize] = [u8(record, 0), u8(record, 1)];
  if (versionSize < VERSION_SIZE.plain || entrySize < SHORT.entrySize) {
    throw formatError(`Its version of ${versionSize} bytes or its logbook entry of ${entrySize} is too short`);
  }
  return {
    version: section(record, 2, versionSize),
    entry: section(record, 2 + versionSize, entrySize),
    dive: record.subarray(2 + versionSize + entrySize),
  };
}
