import { field, u16le, u32le, wallTime, type StartTime } from '../../../driver/index.js';

/** The clock counts seconds from 2000. */
export const EPOCH = Date.UTC(2000, 0, 1) / 1000;

/** The base in which a serial number's bytes are hashed. */
export const SERIAL_RADIX = 31;

export const DIVE_COUNT_AT = 25;
/** The settings open both the configuration and each dive's header. */
export const SETTINGS = { size: 45, format: field(0), diveCount: field(DIVE_COUNT_AT, u16le) };
export const KNOWN_FORMAT = 0;

export const CONFIGURATION_SIZE = 151;
export const HEADER_SIZE = 94;
export const SAMPLE_SIZE = 4;
export const MAX_PROFILE_SIZE = 0xffff * SAMPLE_SIZE;

export const diveSize = (header: Uint8Array): number => HEADER_SIZE + u16le(header, 92) * SAMPLE_SIZE;

export const startTicks = field(SETTINGS.size, u32le);

export const startOf = (header: Uint8Array): StartTime | undefined =>
  wallTime(startTicks(header) && EPOCH + startTicks(header));
