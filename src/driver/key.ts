import { fromHex, toHex } from '../streams/bytes/bytes.js';
import { crc32le } from '../streams/bytes/checksums.js';

/** What tells one dive from every other. Users store its text, so that never changes. */
export interface DiveKey {
  family: string;
  serial: number;
  fingerprint: Uint8Array;
  /** The CRC-32 of what else the device's index tells of the dive. */
  digest: Uint8Array;
}

export const digestOf = (identity: Uint8Array): Uint8Array => Uint8Array.from(crc32le.of(identity));

export const writeKey = ({ family, serial, fingerprint, digest }: DiveKey): string =>
  `${family}-${serial}-${toHex(fingerprint)}-${toHex(digest)}`;

const KEY = /^(.+?)-(-?\d+)-((?:[0-9A-F]{2})*)-([0-9A-F]{8})$/;

/** Gives nothing for text that is no key. */
export function readKey(text: string): DiveKey | undefined {
  const [, family, serial, fingerprint = '', digest = ''] = KEY.exec(text) ?? [];
  if (family === undefined) return undefined;
  return { family, serial: Number(serial), fingerprint: fromHex(fingerprint), digest: fromHex(digest) };
}
