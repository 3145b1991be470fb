import {
  addEvent, field, flag, formatError, gasOf, i16le, readFields, section, slices, thousandths, toHex, u16le, u32le, u8,
  type Gas, type Sample, type SampleEventType, type Values
} from '../../../driver/index.js';
import { brokenOff, type Profile } from './profile.js';

/** A profile while it is read. */
interface Reading extends Profile {
  time: number;
  /** The samples so far, with those that the device missed. It decides which channels are due. */
  count: number;
  /** In the order of their first use. */
  gases: Gas[];
  /** By the bytes of a switch: the gas's slot on the device, its oxygen and its helium. */
  gasIndexes: Map<string, number>;
}

/** A kind of channel or event. */
interface Kind {
  size: number;
  read(value: Uint8Array, sample: Sample, reading: Reading): void;
}

const DESCRIPTOR = { type: field(0), size: field(1) };
type Descriptor = Values<typeof DESCRIPTOR>;

const CHANNEL_DESCRIPTOR = { ...DESCRIPTOR, divisor: field(2) };
const SAMPLE = { size: 3, pressure: thousandths(field(0, u16le)), eventsSize: field(2) };
const MASK_SIZE = 2;
/** Far above any real dive. */
const MAX_GASES = 255;

const DECO = {
  isDecoStop: flag(0, 0x02),
  isSafetyStop: flag(0, 0x04),
  /** To the surface if there is a decompression stop, else without stops. */
  timeLeft: field(1, u16le),
  stopPressure: thousandths(field(3, u16le)),
  stopTime: field(5, u16le),
};
const ALARMS: SampleEventType[] = ['ascent', 'ceiling', 'ppo2', 'max-depth', 'dive-time', 'oxygen-limit'];

function readDeco(value: Uint8Array, sample: Sample, { depthOf }: Reading): void {
  const { isDecoStop, isSafetyStop, timeLeft, stopPressure, stopTime } = readFields(DECO, value);
  const stop = { time: stopTime, depth: depthOf(stopPressure) };
  if (isDecoStop) Object.assign(sample, { deco: { type: 'deco-stop', ...stop }, timeToSurface: timeLeft });
  else sample.deco = isSafetyStop ? { type: 'safety-stop', ...stop } : { type: 'no-stop', time: timeLeft };
}

function readGasSwitch(value: Uint8Array, sample: Sample, { gases, gasIndexes }: Reading): void {
  const name = toHex(value);
  if (!gasIndexes.has(name)) gasIndexes.set(name, gases.push(gasOf(u8(value, 1), u8(value, 2))) - 1);
  if (gases.length > MAX_GASES) throw formatError(`The dive names more than ${MAX_GASES} gases`);
  sample.gas = gasIndexes.get(name);
}

function readAlarms(value: Uint8Array, sample: Sample, { draft }: Reading): void {
  for (let bit = 0; bit < 8; bit++) {
    if (u8(value, 0) & (1 << bit)) addEvent(sample, { type: draft.decode('alarm', ALARMS, bit) ?? 'unknown' });
  }
}

function readGap(value: Uint8Array, sample: Sample, reading: Reading): void {
  const resumesAt = u32le(value, 2);
  reading.count += u16le(value, 0);
  if (resumesAt >= reading.time) reading.time = resumesAt;
  else reading.draft.warn(`The sample at ${sample.time} s sets the time back to ${resumesAt} s, which is ignored`);
}

const CHANNELS: Record<number, Kind> = {
  0: { size: 2, read: (value, sample) => (sample.temperature = i16le(value, 0) / 10) },
  1: { size: 7, read: readDeco },
  2: { size: 2, read: (value, sample) => (sample.cns = u16le(value, 0) / 10_000) },
};

/** By their bit in a sample's mask. */
const EVENTS: Record<number, Kind> = {
  7: { size: 3, read: readGasSwitch },
  8: { size: 1, read: readAlarms },
  9: { size: 2, read: (value, sample) => (sample.setpoint = u8(value, 0) / 10) },
  10: { size: 6, read: readGap },
};

/** Reads the values of some descriptors, which lie one after the other in `data`. */
function readValues(
  kinds: Record<number, Kind>,
  descriptors: readonly Descriptor[],
  data: Uint8Array,
  sample: Sample,
  reading: Reading,
): void {
  let offset = 0;
  for (const { type, size } of descriptors) {
    const kind = kinds[type];
    if (kind?.size === size) kind.read(section(data, offset, size), sample, reading);
    else reading.draft.warn(`Values of the unknown type ${type} and size ${size} were passed over`);
    offset += size;
  }
}

const totalSize = (descriptors: readonly Descriptor[]): number =>
  descriptors.reduce((total, { size }) => total + size, 0);

function readEvents(data: Uint8Array, described: readonly Descriptor[], sample: Sample, reading: Reading): void {
  const mask = data.length < MASK_SIZE ? 0 : u16le(data, 0);
  const present = described.filter(({ type }) => type < 8 * MASK_SIZE && mask & (1 << type));
  const surplus = data.length - MASK_SIZE - totalSize(present);
  if (surplus !== 0) reading.draft.warn(`The events at ${sample.time} s do not have the size that is described`);
  if (surplus >= 0) readValues(EVENTS, present, data.subarray(MASK_SIZE), sample, reading);
}

function readProfile(reading: Reading): void {
  const { data, draft, interval, depthOf } = reading;
  let offset = 0;
  const take = (size: number): Uint8Array => section(data, (offset += size) - size, size);
  const table = (rowSize: number): Uint8Array[] => [...slices(take(rowSize * u8(take(1), 0)), rowSize)];
  const channels = table(3).map((row) => readFields(CHANNEL_DESCRIPTOR, row));
  const events = table(2).map((row) => readFields(DESCRIPTOR, row));

  while (offset + SAMPLE.size <= data.length) {
    const start = offset;
    const fits = (size: number): boolean => {
      if (offset + size > data.length) draft.warn(brokenOff(start));
      return offset + size <= data.length;
    };
    const head = take(SAMPLE.size);
    const sample = draft.add({ time: (reading.time += interval), depth: depthOf(SAMPLE.pressure(head)) });
    reading.count++;

    const eventsSize = SAMPLE.eventsSize(head);
    if (!fits(eventsSize)) break;
    if (eventsSize > 0) readEvents(take(eventsSize), events, sample, reading);

    const due = channels.filter(({ divisor }) => divisor > 0 && reading.count % divisor === 0);
    if (!fits(totalSize(due))) break;
    readValues(CHANNELS, due, take(totalSize(due)), sample, reading);
  }
}

/** The second format's profile: a table of its channels, one of its events, and then the samples. */
export function readDescribedSamples(profile: Profile): Gas[] {
  const reading: Reading = { ...profile, time: 0, count: 0, gases: [], gasIndexes: new Map() };
  if (profile.data.length > 0) profile.draft.salvage(() => readProfile(reading));
  return reading.gases;
}
