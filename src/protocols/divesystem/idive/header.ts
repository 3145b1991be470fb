import {
  Draft, field, hundredths, i32le, instant, readFields, u16le, u32le, wallTime, type DiveSummary, type StartTime
} from '../../../driver/index.js';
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

const APOS4_SUMMARY = {
  /** Negative if there was no dive before. */
  surfaceInterval: field(13, i32le),
  maxDepth: hundredths(field(21, u16le)),
  averageDepth: hundredths(field(49, u16le)),
};

/** 40126016 is build 16 of 4.1.26. */
const versionOf = (firmware: number): string =>
  [1e7, 1e5, 1e3].map((place) => Math.floor(firmware / place) % 100).join('.');

/** Where older firmware keeps the depths and the interval is not known. */
export function summaryOf(generation: Generation, header: Uint8Array): DiveSummary {
  const version = generation.runsApos ? HEADER.firmware(header) : 0;
  const firmware = version > 0 ? versionOf(version) : undefined;
  if (!isApos4(generation, version)) return { firmware };
  const { surfaceInterval, maxDepth, averageDepth } = readFields(APOS4_SUMMARY, header);
  return {
    surfaceInterval: surfaceInterval > 0 ? surfaceInterval : undefined,
    maxDepth: maxDepth || undefined,
    averageDepth: averageDepth || undefined,
    firmware,
  };
}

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
