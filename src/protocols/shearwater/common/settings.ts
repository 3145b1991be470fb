import {
  bcd24be, field, i32be, section, toAscii, u16be, u32be, u8, type DecoModel, type Draft, type Field, type Reader,
  type Sensor, type Tank
} from '../../../driver/index.js';
import type { Blocks } from './blocks.js';

/** A value in the opening records. */
type Setting = (blocks: Blocks) => number;

/** Declares a setting by its record and offset in the native format, and its offset in the legacy block. */
const setting =
  (record: number, native: number, legacy: number, read: Reader = u8): Setting =>
  ({ isNative, opening }) =>
    read(opening[record]!, isNative ? native : legacy);

export const SETTING = {
  gfLow: setting(0, 4, 4),
  gfHigh: setting(0, 5, 5),
  units: setting(0, 8, 8),
  start: setting(0, 12, 12, u32be),
  lowSetpoint: setting(0, 17, 17),
  highSetpoint: setting(0, 18, 18),
  surfaceMillibar: setting(1, 16, 47, u16be),
  decoModel: setting(2, 18, 67),
  conservatism: setting(2, 19, 68),
  density: setting(3, 3, 83, u16be),
  calibratedSensors: setting(3, 6, 86),
  mode: setting(4, 1, 112),
  logVersion: setting(4, 16, 127),
};

/** The log version that brought each feature. */
export const SINCE = {
  transmitters: 7,
  mode: 8,
  interval: 9,
  timeZone: 9,
  tankSerials: 9,
  scrubber: 11,
  fourTanks: 13,
  gradientFactor: 13,
  wiredTanks: 14,
  location: 17,
} as const;

/** An opening record past the fifth, if the log is new enough to hold `feature` there. */
const recordFor = (blocks: Blocks, record: number, feature: keyof typeof SINCE): Uint8Array | undefined =>
  SETTING.logVersion(blocks) >= SINCE[feature] ? blocks.opening[record] : undefined;

export function intervalOf(blocks: Blocks): number {
  const record = recordFor(blocks, 5, 'interval');
  return record ? u16be(record, 23) : 10_000;
}

export function utcOffsetOf(blocks: Blocks): number | undefined {
  const record = recordFor(blocks, 5, 'timeZone');
  return record && i32be(record, 26) * 60 + u8(record, 30) * 3600;
}

export function decoModelOf(blocks: Blocks, draft: Draft): DecoModel | undefined {
  const type = draft.decode(
    'decompression model',
    ['buhlmann', 'vpm', 'vpm', 'dciem'] as const,
    SETTING.decoModel(blocks),
  );
  if (type === 'vpm') return { type, conservatism: SETTING.conservatism(blocks) };
  const gradientFactors = { low: SETTING.gfLow(blocks), high: SETTING.gfHigh(blocks) };
  return type === 'buhlmann' && gradientFactors.high + gradientFactors.low > 0
    ? { type, gradientFactors }
    : type && { type };
}

/** In percent. The first five are for open circuit, the others are diluents. */
export interface GasSlot {
  oxygen: number;
  helium: number;
  isDiluent: boolean;
  enabled?: boolean;
}

const GAS_SLOTS = Array.from({ length: 10 }, (_, slot) => ({
  oxygen: setting(0, 20 + slot, 20 + slot),
  helium: slot < 2 ? setting(0, 30 + slot, 30 + slot) : setting(1, slot - 1, 30 + slot),
}));

export function gasSlotsOf(blocks: Blocks): GasSlot[] {
  const enabledBits = blocks.isNative ? u16be(blocks.opening[4]!, 17) : undefined;
  return GAS_SLOTS.map(({ oxygen, helium }, slot) => ({
    oxygen: oxygen(blocks),
    helium: helium(blocks),
    isDiluent: slot >= 5,
    enabled: enabledBits === undefined ? undefined : (enabledBits & (1 << slot)) !== 0,
  }));
}

const CALIBRATIONS = [0, 1, 2].map((sensor) => setting(3, 7 + 2 * sensor, 87 + 2 * sensor, u16be));
const FACTORY_CALIBRATION = 2100;

export function sensorsOf(blocks: Blocks, scale = 1): Sensor[] {
  const values = CALIBRATIONS.map((calibration) => calibration(blocks));
  const isMarked = (sensor: number): boolean => (SETTING.calibratedSensors(blocks) & (1 << sensor)) !== 0;
  if (!values.some((_, sensor) => isMarked(sensor))) return [];
  // If all still have the factory's value, none was ever calibrated, and pressures made with it would mislead.
  const isCalibrated = values.some((value, sensor) => isMarked(sensor) && value !== FACTORY_CALIBRATION);
  return values.map((value, sensor) => ({
    enabled: isMarked(sensor),
    calibration: isCalibrated && isMarked(sensor) ? (value / 100_000) * scale : undefined,
  }));
}

/** Channels 0 to 3 are transmitters. Channels 4 and 5 are a rebreather's wired diluent and oxygen gauges. */
export const FIRST_WIRED_CHANNEL = 4;
const AIR_INTEGRATION = { mode: field(28), sidemountBits: field(29), wired: 4 };

const TRANSMITTERS: { serial: [record: number, Field]; setup: [record: number, offset: number] }[] = [
  { serial: [5, field(1, bcd24be)], setup: [6, 19] },
  { serial: [5, field(10, bcd24be)], setup: [6, 22] },
  { serial: [6, field(25, bcd24be)], setup: [7, 1] },
  { serial: [7, field(4, bcd24be)], setup: [7, 11] },
];

/** Whether the two pressures in each sample come from the wired gauges. */
export const samplesAreWired = (blocks: Blocks): boolean =>
  blocks.isNative &&
  SETTING.logVersion(blocks) >= SINCE.transmitters &&
  AIR_INTEGRATION.mode(blocks.opening[4]!) === AIR_INTEGRATION.wired;

/** 123456 becomes 563412. */
const reversedPairs = (serial: number): number =>
  Number(
    String(serial)
      .padStart(6, '0')
      .replace(/(..)(..)(..)/, '$3$2$1'),
  );

export function transmitterOf(blocks: Blocks, channel: number, isWatch: boolean): Tank {
  const { serial, setup } = TRANSMITTERS[channel]!;
  const serialRecord = recordFor(blocks, serial[0], channel < 2 ? 'tankSerials' : 'fourTanks');
  const setupRecord = recordFor(blocks, setup[0], 'fourTanks');
  const number = serialRecord && serial[1](serialRecord);
  const sidemountBits = blocks.isNative ? AIR_INTEGRATION.sidemountBits(blocks.opening[4]!) : 0;
  // These bits choose the tanks that gas time is worked out from. More than one means a sidemount pair.
  const isSidemount = (sidemountBits & (sidemountBits - 1)) !== 0 && (sidemountBits & (1 << channel)) !== 0;
  return {
    transmitter: number ? (isWatch ? reversedPairs(number) : number) : undefined,
    enabled: setupRecord && u8(setupRecord, setup[1]) !== 0,
    name: (setupRecord && toAscii(section(setupRecord, setup[1] + 1, 2))) || undefined,
    usage: isSidemount ? 'sidemount' : undefined,
  };
}
