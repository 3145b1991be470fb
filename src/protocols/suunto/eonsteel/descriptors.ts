import { f32le, fromUtf8, i16le, i32le, i8, u16le, u32le, u8, type Reader } from '../../../driver/index.js';

/** What a file says of one of its fields. */
export interface Descriptor {
  /** Without the root, and with a dot for the `+` that opens a list's item: firmware moves that mark about. */
  path: string;
  /** Such as `uint16,nillable=65535` or `enum:0=Low,1=High`. */
  format: string;
  /** Text has none. */
  size: number | undefined;
  read: Reader | undefined;
}

/** Takes one value of a field. */
export type Handler = (data: Uint8Array, at: number, size: number) => void;

/** The formats of numbers, by how their names begin. */
const NUMBERS = new Map<string, { size: number; read: Reader }>([
  ['bool', { size: 1, read: u8 }],
  ['enum', { size: 1, read: u8 }],
  ['uint8', { size: 1, read: u8 }],
  ['int8', { size: 1, read: i8 }],
  ['uint16', { size: 2, read: u16le }],
  ['int16', { size: 2, read: i16le }],
  ['uint32', { size: 4, read: u32le }],
  ['int32', { size: 4, read: i32le }],
  ['float32', { size: 4, read: f32le }],
]);
/** In an unsigned field of 16 bits. */
export const NO_VALUE = 0xffff;
const ROOT = 'sml.DeviceLog.';

export function textIn(data: Uint8Array, at: number, size: number): string {
  const text = data.subarray(at, at + size);
  const end = text.indexOf(0);
  return fromUtf8(end < 0 ? text : text.subarray(0, end));
}

/** A device's words, fit for a message. */
export const printable = (text: string): string => text.slice(0, 80).replace(/[^ -~\xa1-\xac\xae-\u024f]/g, '?');

export function describe(path: string, format: string): Descriptor {
  // A leading `d` marks a difference from the last value.
  const [, type = '', bits] = /^d?(bool|enum|(?:u?int|float)(8|16|32|64))/.exec(format) ?? [];
  const number = NUMBERS.get(type);
  const dotted = path.includes('+') ? path.replaceAll('+', '.') : path;
  return {
    path: dotted.startsWith(ROOT) ? dotted.slice(ROOT.length) : dotted,
    format,
    size: number?.size ?? (bits ? Number(bits) / 8 : undefined),
    read: number?.read,
  };
}

/** The value that stands for none, if the format names one. */
export const nilOf = ({ format }: Descriptor): number => Number(/nillable=(-?\d+)/.exec(format)?.[1]);

/** The names of an enumeration's codes. The codes change with the firmware, so only the names mean anything. */
export const labelsOf = ({ format }: Descriptor): Map<number, string> =>
  new Map(Array.from(format.matchAll(/[:,](\d{1,3})=([^,]*)/g), ([, code, label]) => [Number(code), label!]));
