// A serial number is stored as two decimal digits to a byte, the highest first.
import { section, toBcd, type Reader } from '../../../driver/index.js';

const SERIAL_SIZE = 4;

export const serialIn: Reader = (data, offset) =>
  section(data, offset, SERIAL_SIZE).reduce((serial, pair) => serial * 100 + pair, 0);

export const digitPairs = (serial: number, size = SERIAL_SIZE): number[] =>
  Array.from({ length: size }, (_, index) => Math.floor(serial / 100 ** (size - 1 - index)) % 100);

/** The Solution and the Eon have three bytes, in BCD. */
export const shortSerial = (serial: number): number[] => digitPairs(serial, 3).map(toBcd);
