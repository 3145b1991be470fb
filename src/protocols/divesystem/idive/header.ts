import { field, u16le, u32le } from '../../../driver/index.js';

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
