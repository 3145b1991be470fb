import { toAscii, u16be, u16le } from '../../../driver/index.js';
import { CUSTOM_TEXT_AT } from './prompt.js';

/** What a Frog or an OSTC with hwOS says of itself. */
export interface Version {
  serial: number;
  firmware: number;
  customText: string;
}

export const versionIn = (identity: Uint8Array, readFirmware = u16be): Version => ({
  serial: u16le(identity, 0),
  firmware: readFirmware(identity, 2),
  // The firmware may end the text with a zero.
  customText: toAscii(identity.subarray(CUSTOM_TEXT_AT)).split('\0')[0]!.trimEnd(),
});
