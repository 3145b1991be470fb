// A dive of an Aladin, as a Memomouse stores it: the serial number, the model, a logbook entry, and a profile.
import {
  entryInHand, field, instant, u16le, u24be, u32le, type ClockPair, type DeviceInfo, type Entry, type StartTime
} from '../../../driver/index.js';
import { TICKS_PER_SECOND } from './clock.js';

export const HEADER_SIZE = 18;
export const ENTRY = { at: 4, size: 12 } as const;
export const STAMP = { at: 11, size: 4 } as const;

const serialOf = field(0, u24be);
export const modelOf = field(3);
/** The start, in ticks of a clock that has no epoch. */
export const stampOf = field(STAMP.at, u32le);
export const profileSizeOf = field(16, u16le);

export const deviceOf = (record: Uint8Array): DeviceInfo => ({
  model: modelOf(record),
  firmware: 0,
  serial: serialOf(record),
});

export const startOf = (record: Uint8Array, { deviceTime, hostTime }: ClockPair): StartTime | undefined =>
  instant(hostTime + Math.trunc((stampOf(record) - deviceTime) / TICKS_PER_SECOND));

export const latestOf = (records: readonly Uint8Array[]): number =>
  Math.max(0, ...records.map((record) => stampOf(record)));

/** What an emulator's clock reads unless it is told: a day after the latest dive. */
export const dayAfter = (records: readonly Uint8Array[]): number => latestOf(records) + 24 * 3600 * TICKS_PER_SECOND;

export const fingerprintOf = (record: Uint8Array): Uint8Array => record.subarray(STAMP.at, STAMP.at + STAMP.size);

/** The identity leaves out the profile, which is overwritten long before the entry. */
export const entryFor = (record: Uint8Array, clock: ClockPair): Entry => ({
  ...entryInHand(record, fingerprintOf(record), record.subarray(0, ENTRY.at + ENTRY.size)),
  start: () => startOf(record, clock),
});
