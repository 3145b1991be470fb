import { sha1 } from '@noble/hashes/legacy.js';
import { fromAscii, fromHex, toHex } from '../../streams/bytes/bytes.js';
import type { ExportedDive } from './document.js';

// Subsurface knows a dive by hashes of its fingerprint and of its serial number's text, so the text must be exactly its own.

type Spelling = (serial: number) => string;

const padded =
  (length: number, radix = 10): Spelling =>
  (serial) =>
    serial.toString(radix).padStart(length, '0');

/** Subsurface keeps only 32 bits of a number. */
const usual: Spelling = (serial) => String(serial >>> 0);

/** By `family/model number`, or else by family. */
const SPELLINGS: Record<string, Spelling> = {
  atom2: padded(6),
  [`atom2/${0x4354}`]: usual,
  cobalt: (serial) => padded(8)(serial).replace(/^.{4}/, '$&-'),
  d9: padded(8),
  eonsteel: String,
  i330r: padded(6),
  petrel: padded(8, 16),
  predator: padded(8, 16),
  vyper2: padded(8),
};

const HEXADECIMAL = /^([0-9a-f]{2})+$/i;

/** The first word of the SHA-1, little-endian. */
const idOf = (data: Uint8Array): string => toHex(sha1(data).subarray(0, 4).reverse()).toLowerCase();

/** What a record lacks gives no id, since a false one would keep Subsurface from matching the dive by its date. */
export function identityOf({
  family,
  model,
  serial: number,
  fingerprint = '',
}: ExportedDive['record']): Record<'serial' | 'deviceid' | 'diveid', string | undefined> {
  // Devices that tell no serial number have 0.
  const serial = number ? (SPELLINGS[`${family}/${model}`] ?? SPELLINGS[family] ?? usual)(number) : undefined;
  return {
    serial,
    deviceid: serial && idOf(fromAscii(serial)),
    diveid: HEXADECIMAL.test(fingerprint) ? idOf(fromHex(fingerprint)) : undefined,
  };
}
