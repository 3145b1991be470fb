import { bytes, field, isFilled, sameBytes, section, u16be, u16le, u24le, type Field } from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { EMPTIED_PROFILE, END_MARKER } from '../common/samples.js';
import { HEADER_SIZE } from '../common/slots.js';
import { SUMMARY_SIZE } from '../common/summary.js';

/** The index has an entry for each slot: a short one, or before firmware 1.84 the dive's whole header. */
export interface IndexFormat {
  entrySize: number;
  length: Field;
  /** The date and time, which are the fingerprint, then the depth and the duration. */
  summaryAt: number;
  number: Field;
  version: Field;
}

export const COMPACT: IndexFormat = {
  entrySize: 16,
  length: field(0, u24le),
  summaryAt: 3,
  number: field(13, u16le),
  version: field(15),
};
export const FULL: IndexFormat = {
  entrySize: HEADER_SIZE,
  version: field(8),
  length: field(9, u24le),
  summaryAt: 12,
  number: field(80, u16le),
};

export const FIRMWARE = field(48, u16be);
const POINTERS = { at: 2, size: 6 };

export const summaryOf = (format: IndexFormat, entry: Uint8Array): Uint8Array =>
  section(entry, format.summaryAt, SUMMARY_SIZE);

/** The same in both formats, so that a firmware update changes no key. */
export const identityOf = (format: IndexFormat, entry: Uint8Array): Uint8Array =>
  bytes(summaryOf(format, entry), format.number(entry) & 0xff, format.number(entry) >> 8);

/** The stored length counts this many bytes more than are sent, and before firmware 0.93 twice as many. */
export const UNSENT = 3;

/** How many bytes follow the header. */
export function profileSize(format: IndexFormat, entry: Uint8Array): number {
  const countsSixMore = format === FULL && FIRMWARE(entry) < firmwareVersion(0, 93);
  return format.length(entry) - (countsSixMore ? 2 * UNSENT : UNSENT);
}

/** Newer firmware sees that a profile is overwritten only as it sends the dive, and then says so in the header. */
export const isEmptied = (header: Uint8Array): boolean =>
  isFilled(header, 0, POINTERS.at, POINTERS.at + POINTERS.size) && FULL.length(header) === EMPTIED_PROFILE[0];

export function isDiveOf(format: IndexFormat, entry: Uint8Array, dive: Uint8Array): boolean {
  if (format === COMPACT) return sameBytes(identityOf(COMPACT, entry), identityOf(FULL, dive));
  return sameBytes(entry.subarray(FULL.summaryAt), dive.subarray(FULL.summaryAt, HEADER_SIZE));
}

/** Older hwOS leaves the version blank in a short entry, and the fourth generation in the header of an old dive. */
export function versionsDiffer(format: IndexFormat, entry: Uint8Array, dive: Uint8Array): boolean {
  const versions = [format.version(entry), FULL.version(dive)];
  return versions[0] !== versions[1] && !versions.includes(0xff);
}

/** Older firmware sends whatever now lies where the profile was. A profile of its own repeats its length and ends right. */
export function hasOwnProfile(dive: Uint8Array, isFourthGeneration: boolean): boolean {
  const profile = dive.subarray(HEADER_SIZE);
  if (!sameBytes(profile.subarray(-END_MARKER.length), END_MARKER)) return false;
  if (profile.length === END_MARKER.length) return true;
  return (
    profile.length >= EMPTIED_PROFILE.length && u24le(profile, 0) + (isFourthGeneration ? 3 : 0) === FULL.length(dive)
  );
}
