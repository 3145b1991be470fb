import {
  bytes, field, littleEndian, ringAddress, ringSize, section, u16be, u24be, u32be, u8, type DeviceInfo, type Ring
} from '../../../driver/index.js';
import { ENTRY, STAMP } from '../common/aladin-record.js';

/** A dump is the transfer without its checksum, so it opens with this, and the addresses here count it. */
export const PREAMBLE = [0xaa, 0xaa, 0xaa, 0x00] as const;
export const DUMP_SIZE = 2048;

export const PROFILES: Ring = { begin: 0x004, end: 0x604 };
export const PROFILE_MARKER = 0xff;
export const SLOTS = 37;
export const ADDRESS = {
  model: 0x7c0,
  serial: 0x7f1,
  dives: 0x7f6,
  newestSlot: 0x7f8,
  lastByte: 0x7fa,
  clock: 0x7fc,
} as const;

export const clockOf = field(ADDRESS.clock, u32be);

export const deviceIn = (dump: Uint8Array): DeviceInfo => ({
  model: u8(dump, ADDRESS.model),
  firmware: 0,
  serial: u24be(dump, ADDRESS.serial),
});

/** Slots count from 1, and go round. */
export const slotAddress = (slot: number): number => PROFILES.end + ((slot - 1 + SLOTS) % SLOTS) * ENTRY.size;

/** Turns an entry of the logbook into that of a record, or back: they differ in the byte order of the start. */
export function withStampSwapped(entry: Uint8Array): Uint8Array {
  const swapped = bytes(entry);
  swapped.subarray(STAMP.at - ENTRY.at, STAMP.at - ENTRY.at + STAMP.size).reverse();
  return swapped;
}

/** The profiles that still have their marker, newest first. */
function profilesIn(dump: Uint8Array): Uint8Array[] {
  const lastByte = u8(dump, ADDRESS.lastByte) + 256 * field(ADDRESS.lastByte + 1, u8, 0x0e)(dump);
  const head = ringAddress(PROFILES, PROFILES.begin + lastByte + 1);
  const written = bytes(dump.subarray(head, PROFILES.end), dump.subarray(PROFILES.begin, head));
  const markers = [...written.keys()].filter((offset) => written[offset] === PROFILE_MARKER);
  return markers.map((at, index) => written.subarray(at + 1, markers[index + 1] ?? ringSize(PROFILES))).reverse();
}

/** Newest first. Nothing ties a profile to its entry but their order, and the older entries have outlived theirs. */
export function recordsIn(dump: Uint8Array): Uint8Array[] {
  const device = bytes(section(dump, ADDRESS.serial, 3), u8(dump, ADDRESS.model));
  const profiles = profilesIn(dump);
  return Array.from({ length: Math.min(u16be(dump, ADDRESS.dives), SLOTS) }, (_, age) => {
    const entry = section(dump, slotAddress(u8(dump, ADDRESS.newestSlot) + SLOTS - age), ENTRY.size);
    const profile = profiles[age] ?? [];
    return bytes(device, withStampSwapped(entry), littleEndian(profile.length, 2), profile);
  });
}
