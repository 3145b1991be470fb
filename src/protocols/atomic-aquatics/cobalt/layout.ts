import { bytes, field, readFields, section, u16le, wallTime, type StartTime } from '../../../driver/index.js';

/** A dive is a header, then its gases, its gas switches and its samples. */
export const SIZE = { header: 228, gas: 18, gasSwitch: 6, sample: 16 } as const;
export const COUNT = { gases: field(0x2a), gasSwitches: field(0x2b), samples: field(0x50, u16le) };

export const samplesOffset = (header: Uint8Array): number =>
  SIZE.header + SIZE.gas * COUNT.gases(header) + SIZE.gasSwitch * COUNT.gasSwitches(header);

/** The least that a dive with this header has. */
export const announcedSize = (header: Uint8Array): number =>
  samplesOffset(header) + SIZE.sample * COUNT.samples(header);

const START = {
  year: field(0x14, u16le),
  month: field(0x16),
  day: field(0x17),
  hour: field(0x18),
  minute: field(0x19),
};

export const startOf = (dive: Uint8Array): StartTime | undefined => wallTime(readFields(START, dive));

/** The date and time. */
export const fingerprintOf = (dive: Uint8Array): Uint8Array => section(dive, 0x14, 6);

/** The number of samples, the greatest pressure and the duration. */
export const identityOf = (dive: Uint8Array): Uint8Array => bytes(section(dive, 0x50, 2), section(dive, 0x56, 4));
