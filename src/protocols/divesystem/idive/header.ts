import { Draft, field, instant, u16le, u32le, wallTime, type StartTime } from '../../../driver/index.js';
import { EPOCH, ZONES } from './clock.js';
import { isApos4, type Generation } from './generations.js';

export const HEADER = {
  count: field(1, u16le),
  start: field(7, u32le),
  surfacePressure: field(11, u16le),
  isFresh: field(34),
  firmware: field(42, u32le),
  doubledZone: field(48),
};

/** The start time. */
export const fingerprintOf = (header: Uint8Array): Uint8Array => header.subarray(7, 11);

/** From the number of records to the surface pressure. */
export const identityOf = (header: Uint8Array): Uint8Array => header.subarray(1, 13);

export function startOf(generation: Generation, header: Uint8Array, draft = new Draft()): StartTime | undefined {
  if (HEADER.start(header) === 0) return undefined;
  const utc = EPOCH + HEADER.start(header);
  const hasZone = isApos4(generation, HEADER.firmware(header));
  const offset = hasZone ? draft.decode('time zone', ZONES, HEADER.doubledZone(header) / 2) : undefined;
  return offset === undefined ? instant(utc) : wallTime(utc + offset, offset);
}
