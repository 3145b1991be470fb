import { cfb } from '@noble/ciphers/aes.js';
import { field, fromHex, hexNumber, joinBytes, section, u24be, u32be, u32le } from '../../../driver/index.js';
import { badFirmware, hexLines } from '../common/hex-lines.js';
import { PART_VERSION_SIZE } from './protocol.js';

export const IMAGE_SIZE = 0x1e000;
const KEY = fromHex('F1E9B030456FBE55FFE7F831136CF2FE');
const CHECKSUM_SIZE = 4;
const LINE = { addressSize: 3, dataSize: 16 };

/** The fourth generation's files hold parts, each with 20 bytes besides those that its length counts. */
export const PART = { length: field(0, u32be), type: field(4), versionAt: 12, overhead: 20 };

export interface Image {
  data: Uint8Array;
  checksum: number;
}

export interface Part {
  type: number;
  version: Uint8Array;
  /** All that the device is sent. */
  data: Uint8Array;
}

/** Fletcher's two sums, of 16 bits each, which wrap at 65,536. */
export function checksumOf(data: Uint8Array): number {
  let [sum, sumOfSums] = [0, 0];
  for (const value of data) {
    sum = (sum + value) & 0xffff;
    sumOfSums = (sumOfSums + sum) & 0xffff;
  }
  return sumOfSums * 0x10000 + sum;
}

function requireChecksum(data: Uint8Array, stated: number): void {
  if (checksumOf(data) !== stated) throw badFirmware('its checksum is wrong, so it is damaged or for another device');
}

/** Reads a file for hwOS: lines with the initial vector, the image in AES-CFB, and the plain image's checksum. */
export function imageIn(file: Uint8Array): Image {
  const lines: Uint8Array[] = [];
  for (const { line, data } of hexLines(file)) {
    const address = lines.length * LINE.dataSize;
    const isLast = address > IMAGE_SIZE;
    const size = isLast ? CHECKSUM_SIZE : LINE.dataSize;
    if (data.length !== LINE.addressSize + size || u24be(data, 0) !== address)
      throw badFirmware(`line ${line} should hold the ${size} bytes at ${hexNumber(address)}`);
    if (!isLast) {
      lines.push(data.subarray(LINE.addressSize));
      continue;
    }
    const image = {
      data: cfb(KEY, lines[0]!.slice()).decrypt(joinBytes(lines.slice(1))),
      checksum: u32le(data, LINE.addressSize),
    };
    requireChecksum(image.data, image.checksum);
    return image;
  }
  throw badFirmware('it ends before its checksum');
}

/** Reads a file for the OSTC 4 and 5: parts, and a checksum of them all. */
export function partsIn(file: Uint8Array): Part[] {
  if (file.length < PART.overhead + CHECKSUM_SIZE) throw badFirmware(`it has only ${file.length} bytes`);
  const body = file.subarray(0, -CHECKSUM_SIZE);
  requireChecksum(body, u32le(file, body.length));
  const parts: Part[] = [];
  for (let rest = body; rest.length > 0;) {
    const size = PART.overhead + PART.length(file, body.length - rest.length);
    if (size === PART.overhead || size > rest.length)
      throw badFirmware(`part ${parts.length + 1} has an impossible length`);
    parts.push({
      type: PART.type(rest),
      version: section(rest, PART.versionAt, PART_VERSION_SIZE),
      data: rest.subarray(0, size),
    });
    rest = rest.subarray(size);
  }
  return parts;
}
