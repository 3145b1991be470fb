import { field, section, u32le } from '../../../driver/index.js';

// What both formats keep in the same place.

export const MIN_HEADER_SIZE = 128;
export const FIRST_FORMAT_HEADER_SIZE = 156;

/** In the first format this is the top byte of the dive's number, and so 0. */
export const formatVersion = field(3);
export const profileSize = field(8, u32le);

export const statedSize = field(2);

export const headerSize = (header: Uint8Array): number =>
  formatVersion(header) === 0 ? FIRST_FORMAT_HEADER_SIZE : statedSize(header);

/** The date and time. */
export const fingerprintOf = (header: Uint8Array): Uint8Array => section(header, 12, 6);

/** The settings from the mode on, and the size of the profile. */
export const identityOf = (header: Uint8Array): Uint8Array => section(header, 4, 8);
