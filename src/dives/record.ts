import type { DiveStreamError } from '../streams/errors.js';
import type { ClockPair } from '../streams/events.js';
import type { Dive } from './dive.js';

/** All that parsing needs. */
export interface RawDive {
  family: string;
  /** The model number. */
  model: number;
  /** The device's bytes. */
  data: Uint8Array;
  clock?: ClockPair;
  /** As `2024-05-01T07:30:00.000Z`. Some devices store only the last digit of the year, and this gives the decade. */
  downloadedAt?: string;
}

/** One downloaded dive. It stands alone: `parse(record)` gives the same dive at any later time. */
export interface DiveRecord extends RawDive {
  serial: number;
  firmware: number;
  /** In upper-case hexadecimal. */
  fingerprint: string;
  /** Tells this dive from every other, of any device. Pass it in `held` to skip the dive. */
  key: string;
  downloadedAt: string;
}

/** A record with its dive, or with the reason why it could not be parsed. */
export type DiveEvent<Record extends RawDive = DiveRecord> = { type: 'dive'; record: Record } & (
  { dive: Dive; error?: undefined } | { dive?: undefined; error: DiveStreamError }
);

/** Overrides for devices that log a pressure, from which the parser works out the depth. */
export interface ParseOptions {
  /** In kg/m³. */
  density?: number;
  /** In bar. */
  surfacePressure?: number;
}
