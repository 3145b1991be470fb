// A dive of an Aladin, as a Memomouse stores it: the serial number, the model, a logbook entry, and a profile.
import {
  entryInHand,
  field,
  u16le,
  u24be,
  u32le,
  type DeviceInfo,
  type Entry,
  type Job,
  type Script,
} from '../../../driver/index.js';

export const HEADER_SIZE = 18;
export const ENTRY = { at: 4, size: 12 } as const;
export const STAMP = { at: 11, size: 4 } as const;
export const TICKS_PER_SECOND = 2;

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

/** What an emulator's clock reads unless it is told: a day after the latest dive. */
export const dayAfter = (records: readonly Uint8Array[]): number =>
  Math.max(0, ...records.map((record) => stampOf(record))) + 24 * 3600 * TICKS_PER_SECOND;

/** The identity leaves out the profile, which is overwritten long before the entry. */
const entryFor = (record: Uint8Array): Entry =>
  entryInHand(record, record.subarray(STAMP.at, STAMP.at + STAMP.size), record.subarray(0, ENTRY.at + ENTRY.size));

/** Offers records that have all arrived, newest first. */
export function* offerRecords(job: Job, records: readonly Uint8Array[]): Script {
  yield* job.offerAll(job.newerThanFingerprint(records.map(entryFor)), job.progress.rest());
}
