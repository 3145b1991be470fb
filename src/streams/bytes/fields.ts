import { formatError } from '../errors.js';

/** Reads a number at an offset. Every reader throws `data-format` rather than look past the data. */
export type Reader = (data: Uint8Array, offset: number) => number;

/** A named value of a record that starts at `base`. */
export type Field<T = number> = (data: Uint8Array, base?: number) => T;

function outside(data: Uint8Array, offset: number): never {
  throw formatError(`The data ends too soon: offset ${offset} lies outside its ${data.length} bytes`);
}

export const u8: Reader = (data, offset) => data[offset] ?? outside(data, offset);
// Each reads its bytes itself. A parser has more fields than the compiler inlines, and then every call counts.
export const u16le: Reader = (data, offset) =>
  (data[offset] ?? outside(data, offset)) | ((data[offset + 1] ?? outside(data, offset + 1)) << 8);
export const u16be: Reader = (data, offset) =>
  ((data[offset] ?? outside(data, offset)) << 8) | (data[offset + 1] ?? outside(data, offset + 1));
export const u24le: Reader = (data, offset) => u16le(data, offset) | (u8(data, offset + 2) << 16);
export const u24be: Reader = (data, offset) => (u8(data, offset) << 16) | u16be(data, offset + 1);
export const u32le: Reader = (data, offset) => u16le(data, offset) + u16le(data, offset + 2) * 0x10000;
export const u32be: Reader = (data, offset) => u16be(data, offset) * 0x10000 + u16be(data, offset + 2);
export const i8: Reader = (data, offset) => (u8(data, offset) << 24) >> 24;
export const i16le: Reader = (data, offset) => (u16le(data, offset) << 16) >> 16;
export const i16be: Reader = (data, offset) => (u16be(data, offset) << 16) >> 16;
export const i32le: Reader = (data, offset) => u16le(data, offset) | (u16le(data, offset + 2) << 16);
export const i32be: Reader = (data, offset) => (u16be(data, offset) << 16) | u16be(data, offset + 2);

const FLOAT = /* @__PURE__ */ new DataView(new ArrayBuffer(4));
export const f32le: Reader = (data, offset) => {
  FLOAT.setUint32(0, u32le(data, offset));
  return FLOAT.getFloat32(0);
};

export const fromBcd = (value: number): number => (value >> 4) * 10 + (value & 0x0f);
export const toBcd = (value: number): number => (Math.floor(value / 10) << 4) | (value % 10);

/** Six decimal digits in three bytes, the highest first. */
export const bcd24be: Reader = (data, offset) =>
  fromBcd(u8(data, offset)) * 10_000 + fromBcd(u8(data, offset + 1)) * 100 + fromBcd(u8(data, offset + 2));

const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);

/** The bits of `value` under `mask`, moved down to bit 0. */
export const bitsOf = (value: number, mask: number): number => (value & mask) >>> lowestBit(mask);

/** Declares a field: `field(2, u16le)`, or `field(3, u8, 0xf0)` for the high nibble. */
export function field(offset: number, read: Reader = u8, mask?: number): Field {
  if (mask === undefined && read === u8) return (data, base = 0) => u8(data, base + offset);
  if (mask === undefined) return (data, base = 0) => read(data, base + offset);
  const shift = lowestBit(mask);
  return (data, base = 0) => (read(data, base + offset) & mask) >>> shift;
}

export function flag(offset: number, mask: number): Field<boolean> {
  return (data, base = 0) => (u8(data, base + offset) & mask) !== 0;
}

/** A field in another unit: `converted(field(6), fromFahrenheit)`. */
export function converted<T, U>(raw: Field<T>, convert: (value: T) => U): Field<U> {
  return (data, base) => convert(raw(data, base));
}

export const bcd = (offset: number, mask?: number): Field => converted(field(offset, u8, mask), fromBcd);
export const tenths =
  (raw: Field): Field =>
  (data, base) =>
    raw(data, base) / 10;
export const hundredths =
  (raw: Field): Field =>
  (data, base) =>
    raw(data, base) / 100;
export const thousandths =
  (raw: Field): Field =>
  (data, base) =>
    raw(data, base) / 1000;
/** Minutes on the device, seconds in a Dive. */
export const minutes =
  (raw: Field): Field =>
  (data, base) =>
    raw(data, base) * 60;

export type Values<Table> = { [Name in keyof Table]: Table[Name] extends Field<infer T> ? T : never };

/** Reads every field of a table. */
export function readFields<Table extends { [Name in keyof Table]: Field<unknown> }>(
  table: Table,
  data: Uint8Array,
  base = 0,
): Values<Table> {
  const values = {} as Record<keyof Table, unknown>;
  for (const name in table) values[name] = table[name](data, base);
  return values as Values<Table>;
}

/** Throws unless the data reaches up to `end`. */
export function requireBytes(data: Uint8Array, end: number): void {
  if (end > data.length) outside(data, end - 1);
}

/** A view of `size` bytes, all of which must be there. */
export function section(data: Uint8Array, offset: number, size: number): Uint8Array {
  if (offset < 0) outside(data, offset);
  requireBytes(data, offset + size);
  return data.subarray(offset, offset + size);
}

/** The number that ASCII digits at the start of `data` spell, or 0. */
export function leadingDigits(data: Uint8Array): number {
  const end = data.findIndex((code) => code < 0x30 || code > 0x39);
  return data.subarray(0, end < 0 ? undefined : end).reduce((value, code) => value * 10 + code - 0x30, 0);
}
