import { field, lastOf, u16le, u32le } from '../../../driver/index.js';

export const DEVICE = { serial: field(0, u32le), model: field(4), firmware: field(5, u16le) };

/** Newer firmware adds the number of its data format, but not over BLE. */
export const VERSION_SIZE = { plain: 9, withFormat: 11 } as const;
const STATED_FORMAT = field(9, u16le);

const NEWEST_FORMAT = 5;
const FIRMWARES = [
  { first: 100, last: 110, format: 3 },
  { first: 161, last: 165, format: 0 },
  { first: 166, last: 169, format: 1 },
  { first: 170, last: 179, format: 2 },
  { first: 200, last: 299, format: 4 },
  { first: 300, last: Infinity, format: 5 },
] as const;

/** The data format that a version stands for. One that is not known is taken for the one before it. */
export function formatOf(version: Uint8Array, warn: (message: string) => void = () => undefined): number {
  if (version.length >= VERSION_SIZE.withFormat) {
    const stated = STATED_FORMAT(version);
    if (stated > NEWEST_FORMAT) warn(`The data format ${stated} is not known, and is read as ${NEWEST_FORMAT}`);
    return Math.min(stated, NEWEST_FORMAT);
  }
  const firmware = DEVICE.firmware(version);
  const { first, last, format } = lastOf(FIRMWARES.filter((row) => row.first <= firmware)) ?? FIRMWARES[0];
  if (firmware < first || firmware > last) {
    warn(`The firmware ${firmware} is not known, and its data is read as format ${format}`);
  }
  return format;
}
