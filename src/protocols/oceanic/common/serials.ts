import { fromBcd, toBcd, u8 } from '../../../driver/index.js';

/** How the id page holds a serial number: six digits, two to a byte, from the offset `at`. */
export interface SerialStyle {
  at: number;
  decode: (stored: number) => number;
  encode: (digits: number) => number;
}

const swapped = (value: number): number => ((value & 0x0f) << 4) | (value >> 4);

export const SERIAL = {
  decimal: { at: 10, decode: fromBcd, encode: toBcd },
  binary: { at: 11, decode: (stored) => stored, encode: (digits) => digits },
  swapped: { at: 11, decode: (stored) => fromBcd(swapped(stored)), encode: (digits) => swapped(toBcd(digits)) },
} satisfies Record<string, SerialStyle>;

const UNITS = [10_000, 100, 1];

export const serialIn = (id: Uint8Array, { at, decode }: SerialStyle = SERIAL.decimal): number =>
  UNITS.reduce((serial, unit, place) => serial + unit * decode(u8(id, at + place)), 0);

export function putSerial(id: Uint8Array, serial: number, { at, encode }: SerialStyle = SERIAL.decimal): void {
  id.set(
    UNITS.map((unit) => encode(Math.floor(serial / unit) % 100)),
    at,
  );
}
