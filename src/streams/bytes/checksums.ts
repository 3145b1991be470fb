import { map, type MonoTypeOperatorFunction } from 'rxjs';
import { bigEndian, bytes, littleEndian, preview, sameBytes, type BytesLike } from './bytes.js';
import { protocolError } from '../errors.js';

/** A checksum as it appears on the wire. */
export interface Checksum {
  readonly size: number;
  /** The checksum's bytes for `data`. */
  of(data: Uint8Array): BytesLike;
}

export type ByteOrder = 'le' | 'be';

function checksum(size: number, order: ByteOrder, compute: (data: Uint8Array) => number): Checksum {
  return { size, of: (data) => (order === 'le' ? littleEndian : bigEndian)(compute(data), size) };
}

const sum = (data: Uint8Array): number => data.reduce((total, value) => total + value, 0);

export const sum8: Checksum = checksum(1, 'le', sum);
export const sum16le: Checksum = checksum(2, 'le', sum);
export const xor8: Checksum = checksum(1, 'le', (data) => data.reduce((total, value) => total ^ value, 0));

/** A CRC in the terms of the usual catalogues. `polynomial` is never given reflected. */
export interface CrcParameters {
  width: 8 | 16 | 32;
  polynomial: number;
  initial?: number;
  reflected?: boolean;
  finalXor?: number;
  order: ByteOrder;
}

export function crc({ width, polynomial, initial = 0, reflected, finalXor = 0, order }: CrcParameters): Checksum {
  const reflect = (value: number): number =>
    parseInt(value.toString(2).padStart(width, '0').split('').reverse().join(''), 2);
  // An unreflected register sits at the top of 32 bits, so that one loop serves every width.
  const padding = reflected ? 0 : 32 - width;
  const divisor = reflected ? reflect(polynomial) : polynomial << padding;
  const table = Int32Array.from({ length: 256 }, (_, index) => {
    let value = reflected ? index : index << 24;
    for (let bit = 0; bit < 8; bit++) {
      value = reflected ? (value >>> 1) ^ (value & 1 ? divisor : 0) : (value << 1) ^ (value < 0 ? divisor : 0);
    }
    return value;
  });
  const start = reflected ? reflect(initial) : initial << padding;
  const feed = reflected
    ? (register: number, value: number): number => (register >>> 8) ^ table[(register ^ value) & 0xff]!
    : (register: number, value: number): number => (register << 8) ^ table[(register >>> 24) ^ value]!;
  return checksum(width / 8, order, (data) => ((data.reduce(feed, start) >>> padding) ^ finalXor) >>> 0);
}

/** The CCITT's polynomial, unreflected. With an `initial` of 0 it is XMODEM's CRC. */
export const crc16ccitt = (order: ByteOrder, initial = 0xffff): Checksum =>
  crc({ width: 16, polynomial: 0x1021, initial, order });

export const crc32le: Checksum = crc({
  width: 32,
  polynomial: 0x04c11db7,
  initial: 0xffffffff,
  reflected: true,
  finalXor: 0xffffffff,
  order: 'le',
});

export const withChecksum = (check: Checksum, data: Uint8Array): Uint8Array => bytes(data, check.of(data));

export function endsInChecksum(check: Checksum, frame: Uint8Array): boolean {
  const end = frame.length - check.size;
  return end >= 0 && sameBytes(check.of(frame.subarray(0, end)), frame.subarray(end));
}

/** Checks the checksum that ends each frame, and takes it off. */
export function verified(check: Checksum): MonoTypeOperatorFunction<Uint8Array> {
  return map((frame) => {
    const data = frame.subarray(0, -check.size);
    if (endsInChecksum(check, frame)) return data;
    const found = frame.subarray(data.length);
    throw protocolError(`expected the checksum ${preview(check.of(data))} but got ${preview(found)}`);
  });
}
