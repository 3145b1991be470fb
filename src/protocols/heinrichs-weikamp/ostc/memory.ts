import { field, u16be, u16le, type DeviceInfo } from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { END_MARKER, sampleSize } from '../common/samples.js';
import { FINGERPRINT_SIZE, START_MARKER } from '../common/summary.js';
import { modelWith } from './models.js';
import { FORMATS, SUMMARY_AT, VERSION } from './parser.js';

export const PREAMBLE = [0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0x55] as const;
export const BANK_SIZE = 256;

/** A dump is the preamble, the first bank of the EEPROM, the battery's voltage, the firmware and the profiles. */
export const DUMP = { serial: field(6, u16le), voltageAt: 262, firmware: field(264, u16be), profilesAt: 266 };

export const profilesSize = (firmware: number): number => (firmware > firmwareVersion(1, 90) ? 0x10000 : 0x8000);

export function deviceIn(dump: Uint8Array): DeviceInfo {
  const serial = DUMP.serial(dump);
  return { model: modelWith(serial).number, firmware: DUMP.firmware(dump), serial };
}

/** It follows the newest dive, and the device sends its ring so that it comes last. The first firmware ends in erased memory. */
export const END_OF_LOGBOOK = 0xfe;
const ERASED = 0xff;

/** Whether a dump ends as it should, and what came behind it is not its own end, pushed out by bytes that slipped in. */
export function endsBefore(dump: Uint8Array, surplus: Uint8Array): boolean {
  const last = dump[dump.length - 1]!;
  return [END_OF_LOGBOOK, ERASED].includes(last) && !surplus.includes(last) && !surplus.includes(END_OF_LOGBOOK);
}

/** The voltage is measured anew each time. */
export const isSameDump = (first: Uint8Array, second: Uint8Array): boolean =>
  first.length === second.length &&
  first.every((value, at) => value === second[at] || at === DUMP.voltageAt || at === DUMP.voltageAt + 1);

const HEADER_END = [0xfb, 0xfb] as const;

type Marker = readonly [number, number];

const isAt = (data: Uint8Array, at: number, [first, second]: Marker): boolean =>
  data[at] === first && data[at + 1] === second;

/** The size of the header at `at`, if it is of a known format and has both its markers. */
function headerSizeAt(data: Uint8Array, at: number): number | undefined {
  const size = at + 2 < data.length && isAt(data, at, START_MARKER) && FORMATS[VERSION(data, at)]?.headerSize;
  return size && isAt(data, at + size - HEADER_END.length, HEADER_END) ? size : undefined;
}

function firstFrom(data: Uint8Array, from: number, isWanted: (at: number) => boolean): number {
  let at = from;
  while (at < data.length && !isWanted(at)) at++;
  return at;
}

/** Of three `FA` in a row, the last two are the marker. */
const nextStart = (data: Uint8Array, from: number): number =>
  firstFrom(data, from, (at) => isAt(data, at, START_MARKER) && !isAt(data, at + 1, START_MARKER));

/** Going from sample to sample passes over values that look like a marker. */
function endOfSamples(data: Uint8Array, start: number): number | undefined {
  const headerSize = headerSizeAt(data, start);
  if (!headerSize) return undefined;
  const limit = firstFrom(data, start + 1, (at) => headerSizeAt(data, at) !== undefined);
  let at = start + headerSize;
  while (at + END_MARKER.length < limit && !isAt(data, at, END_MARKER)) at += sampleSize(data, at);
  return at < limit && isAt(data, at, END_MARKER) ? at + END_MARKER.length : undefined;
}

/** For a dive that is damaged or of an unknown format. */
function endMarkerBefore(data: Uint8Array, from: number, limit: number): number | undefined {
  const at = firstFrom(data.subarray(0, limit), from, (place) => isAt(data, place, END_MARKER));
  return at < limit ? at + END_MARKER.length : undefined;
}

interface Logbook {
  /** Newest first. */
  dives: Uint8Array[];
  /** Where in the dump the dives begin that have no end, or not even a time stamp. */
  broken: number[];
}

/** The device unrolls its ring, so the profiles come oldest first, after what is left of an overwritten one. */
export function logbookIn(dump: Uint8Array): Logbook {
  const logbook: Logbook = { dives: [], broken: [] };
  for (let start = nextStart(dump, DUMP.profilesAt); start < dump.length;) {
    const end = endOfSamples(dump, start) ?? endMarkerBefore(dump, start, nextStart(dump, start + 1));
    if (end && end - start >= SUMMARY_AT + FINGERPRINT_SIZE) logbook.dives.unshift(dump.slice(start, end));
    else logbook.broken.push(start);
    start = nextStart(dump, end ?? start + 1);
  }
  return logbook;
}
