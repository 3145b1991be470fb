// What the events and channels of a sample mean.
import {
  addCell, addPressure, decoOf, f32le, i16le, u16le, u8, type DiveMode, type Draft, type Reader, type Sample,
  type SampleEventType
} from '../../../driver/index.js';
import { mixAt, type GasList } from './gases.js';

export interface Quirks {
  /** Its no-stop and deco values are wrong. */
  hasBadDeco?: boolean;
  /** It may list an oxygen channel that it does not write. */
  listsAbsentPpo2?: boolean;
  /** Its tank pressures are in tenths of a bar. */
  hasFinePressure?: boolean;
}

/** What the readers of a profile share. */
export interface Context {
  draft: Draft;
  gases: GasList;
  quirks: Quirks;
  /** The mode of a dive on a loop. */
  loop: DiveMode | undefined;
  isBailedOut?: boolean;
}

/** Puts the value at `at` into its sample. */
export type Read = (sample: Sample, data: Uint8Array, at: number, context: Context) => void;

/** By the low four event bits. 7 is a low battery, which has no event of its kind. */
export const ALARMS: Record<number, SampleEventType> = {
  1: 'ascent',
  2: 'ceiling',
  3: 'ceiling',
  4: 'ppo2',
  5: 'ppo2',
  6: 'bookmark',
};
const BEARING = { cleared: 0x8000, degrees: 0x01ff };
/** The placeholder that is logged for want of a fix. */
const NO_FIX = { latitude: Math.fround(8.99), longitude: Math.fround(47.77) };

/** In place of a setpoint: the OSTC 4 goes by its sensors. */
const BY_SENSORS = 0xff;
/** Where the firmware stops counting. */
const OFF_THE_SCALE = 0xff;

const readLocation: Read = (sample, data, at) => {
  const [longitude, latitude] = [f32le(data, at), f32le(data, at + 4)];
  const isFix =
    Number.isFinite(latitude + longitude) && (latitude !== NO_FIX.latitude || longitude !== NO_FIX.longitude);
  if (isFix) sample.location = { latitude, longitude };
};

const readBearing: Read = (sample, data, at) => {
  if ((u16le(data, at) & BEARING.cleared) === 0) sample.bearing = u16le(data, at) & BEARING.degrees;
};

/** Minutes, in the low 12 bits with their sign. */
const readScrubber: Read = (sample, data, at) => (sample.scrubberTime = ((u16le(data, at) << 20) >> 20) * 60);

// No event ends a bailout. The diver goes back to the loop by choosing a diluent or a setpoint.
const readPreset: Read = (sample, data, at, context) => {
  context.gases.select(sample, u8(data, at));
  context.isBailedOut = false;
};

const readSetpoint: Read = (sample, data, at, context) => {
  const centibar = u8(data, at);
  if (centibar !== BY_SENSORS) sample.setpoint = centibar / 100;
  if (centibar > 0) context.isBailedOut = false;
};

const readBailout: Read = (sample, data, at, context) => {
  context.gases.bailOut(sample, mixAt(data, at));
  context.isBailedOut = true;
};

export interface DataEvent {
  bit: number;
  size: number;
  read?: Read;
}

/** The events that bring data, in the order in which it comes. */
export interface EventLayout {
  /** Whether an event byte can announce another. */
  isChained: boolean;
  beforeChannels: DataEvent[];
  afterChannels: DataEvent[];
}

const GAS_EVENTS: DataEvent[] = [
  { bit: 0x0010, size: 2, read: (sample, data, at, { gases }) => gases.enter(sample, mixAt(data, at)) },
  { bit: 0x0020, size: 1, read: readPreset },
];
const SETPOINT: DataEvent = { bit: 0x0040, size: 1, read: readSetpoint };

export const EARLY_EVENTS: EventLayout = {
  isChained: false,
  beforeChannels: GAS_EVENTS,
  afterChannels: [SETPOINT, { bit: 0x0080, size: 2, read: readBailout }],
};

export const HWOS_EVENTS: EventLayout = {
  isChained: true,
  beforeChannels: [
    ...GAS_EVENTS,
    SETPOINT,
    { bit: 0x0100, size: 2, read: readBailout },
    { bit: 0x0200, size: 2, read: readBearing },
    { bit: 0x0400, size: 8, read: readLocation },
    { bit: 0x0800, size: 2, read: readScrubber },
  ],
  afterChannels: [],
};

const readDeco: Read = (sample, data, at, { quirks }) => {
  if (!quirks.hasBadDeco) sample.deco = decoOf(u8(data, at), u8(data, at + 1) * 60);
};

/** Each sensor has a byte, and in the longer form two more for its voltage. */
const readSensors =
  (sensorSize: number): Read =>
  (sample, data, at) => {
    const sensors = [0, 1, 2].map((sensor) => ({ sensor, ppo2: u8(data, at + sensor * sensorSize) / 100 }));
    if (sensors.some(({ ppo2 }) => ppo2 > 0)) sample.sensors = sensors;
    if (sensorSize === 1) return;
    for (const { sensor } of sensors) {
      const tenths = u16le(data, at + sensor * sensorSize + 1);
      if (tenths > 0) addCell(sample, sensor, tenths / 10);
    }
  };

const readGradientFactor: Read = (sample, data, at) => {
  if (u8(data, at) !== OFF_THE_SCALE) sample.gradientFactor = u8(data, at);
};

const readCns =
  (read: Reader): Read =>
  (sample, data, at) =>
    (sample.cns = read(data, at) / 100);

const readPressure: Read = (sample, data, at, { gases, quirks }) => {
  if (u16le(data, at) > 0) addPressure(sample, gases.tank, u16le(data, at) / (quirks.hasFinePressure ? 10 : 1));
};

export const PPO2 = 3;

/** The values that are stored at every so many samples, by their type and then their size. The others are passed over. */
export const CHANNELS: Record<number, Record<number, Read>> = {
  0: { 2: (sample, data, at) => (sample.temperature = i16le(data, at) / 10) },
  1: { 2: readDeco },
  // Early firmware keeps two bytes for another use in the gradient factor's place.
  2: { 1: readGradientFactor, 2: () => {} },
  [PPO2]: { 3: readSensors(1), 9: readSensors(3) },
  5: { 1: readCns(u8), 2: readCns(u16le) },
  6: { 2: readPressure },
};
export const LAST_KNOWN_CHANNEL = 6;
