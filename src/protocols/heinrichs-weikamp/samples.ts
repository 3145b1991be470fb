import type { Location, Sample, SampleEventType } from '../../dives/dive.js';
import { addEvent, addPressure, decoOf, type Draft } from '../../dives/draft.js';
import { sameBytes } from '../../streams/bytes.js';
import { formatError } from '../../streams/errors.js';
import { f32le, field, flag, hundredths, i16le, requireBytes, u16le, u8, type Reader } from '../../streams/fields.js';
import { mixAt, type GasList } from './gases.js';

export const END_MARKER = [0xfd, 0xfd] as const;

/** What hwOS sends for a profile that has been overwritten: its length, and the end marker. */
export const EMPTIED_PROFILE = [0x08, 0x00, 0x00, ...END_MARKER] as const;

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
  location?: Location;
}

/** Puts the value at `at` into its sample. */
type Read = (sample: Sample, data: Uint8Array, at: number, context: Context) => void;

const SAMPLE = {
  depth: hundredths(field(0, u16le)),
  hasEvents: flag(2, 0x80),
  extraSize: field(2, u8, 0x7f),
  extrasAt: 3,
};
/** In an event byte: another follows. */
const MORE = 0x80;

/** By the low four event bits. 7 is a low battery, which has no event of its kind. */
const ALARMS: Record<number, SampleEventType> = {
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

const readLocation: Read = (_, data, at, context) => {
  const [longitude, latitude] = [f32le(data, at), f32le(data, at + 4)];
  const isFix =
    Number.isFinite(latitude + longitude) && (latitude !== NO_FIX.latitude || longitude !== NO_FIX.longitude);
  if (isFix) context.location ??= { latitude, longitude };
};

const readBearing: Read = (sample, data, at) => {
  if ((u16le(data, at) & BEARING.cleared) === 0) sample.bearing = u16le(data, at) & BEARING.degrees;
};

interface DataEvent {
  bit: number;
  size: number;
  read?: Read;
}

/** The events that bring data, in the order in which it comes. */
interface EventLayout {
  /** Whether an event byte can announce another. */
  isChained: boolean;
  beforeChannels: DataEvent[];
  afterChannels: DataEvent[];
}

const GAS_EVENTS: DataEvent[] = [
  { bit: 0x0010, size: 2, read: (sample, data, at, { gases }) => gases.enter(sample, mixAt(data, at)) },
  { bit: 0x0020, size: 1, read: (sample, data, at, { gases }) => gases.select(sample, u8(data, at)) },
];
const SETPOINT: DataEvent = {
  bit: 0x0040,
  size: 1,
  read: (sample, data, at) => (sample.setpoint = u8(data, at) / 100),
};
const readBailout: Read = (sample, data, at, { gases }) => gases.bailOut(sample, mixAt(data, at));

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
    { bit: 0x0800, size: 2 }, // the scrubber's state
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
  };

const readCns =
  (read: Reader): Read =>
  (sample, data, at) =>
    (sample.cns = read(data, at) / 100);

const readPressure: Read = (sample, data, at, { gases, quirks }) => {
  if (u16le(data, at) > 0) addPressure(sample, gases.tank, u16le(data, at) / (quirks.hasFinePressure ? 10 : 1));
};

const PPO2 = 3;

/** The values that are stored at every so many samples, by their type and then their size. The others are passed over. */
const CHANNELS: Record<number, Record<number, Read>> = {
  0: { 2: (sample, data, at) => (sample.temperature = i16le(data, at) / 10) },
  1: { 2: readDeco },
  [PPO2]: { 3: readSensors(1), 9: readSensors(3) },
  5: { 1: readCns(u8), 2: readCns(u16le) },
  6: { 2: readPressure },
};
const LAST_KNOWN_CHANNEL = 6;

interface Channel {
  type: number;
  size: number;
  divisor: number;
}

/** How a dive's samples are stored. */
export interface SampleLayout {
  interval: number;
  channels: Channel[];
  events: EventLayout;
}

interface OpenChannel extends Channel {
  read: Read | undefined;
  /** The number of the next sample that has a value of it. */
  due: number;
}

function opened({ type, size, divisor }: Channel, draft: Draft): OpenChannel {
  const read = CHANNELS[type]?.[size];
  if (!read && (type in CHANNELS || type > LAST_KNOWN_CHANNEL)) {
    draft.warn(`Values of the unknown type ${type} and size ${size} were passed over`);
  }
  return { type, size, divisor, read, due: divisor };
}

/** Reads what follows a sample's depth: event bytes, the events' data, and the channels whose turn it is. */
class ExtrasReader {
  readonly #profile: Uint8Array;
  readonly #context: Context;
  readonly #events: EventLayout;
  readonly #channels: OpenChannel[];
  #at = 0;
  #end = 0;

  constructor(profile: Uint8Array, { channels, events }: SampleLayout, context: Context) {
    this.#profile = profile;
    this.#context = context;
    this.#events = events;
    this.#channels = channels.filter(({ divisor }) => divisor > 0).map((channel) => opened(channel, context.draft));
  }

  /** Gives the offset of the next sample. */
  read(sample: Sample, sampleAt: number): number {
    this.#at = sampleAt + SAMPLE.extrasAt;
    this.#end = sampleAt + sampleSize(this.#profile, sampleAt);
    requireBytes(this.#profile, this.#end);
    if (SAMPLE.hasEvents(this.#profile, sampleAt)) this.#readWithEvents(sample);
    else this.#readChannels(sample);
    return this.#end;
  }

  /** Moves past a value, and gives its offset. */
  #take(sample: Sample, size: number): number {
    this.#at += size;
    if (this.#at > this.#end) throw formatError(`The sample at ${sample.time} s is shorter than what it announces`);
    return this.#at - size;
  }

  #readWithEvents(sample: Sample): void {
    let bits = 0;
    for (let shift = 0, hasMore = true; hasMore; shift += 8) {
      const value = u8(this.#profile, this.#take(sample, 1));
      if (shift < 16) bits |= value << shift;
      hasMore = this.#events.isChained && (value & MORE) !== 0;
    }
    const alarm = ALARMS[bits & 0x0f];
    if (alarm) addEvent(sample, { type: alarm });
    this.#readEvents(sample, this.#events.beforeChannels, bits);
    this.#readChannels(sample);
    this.#readEvents(sample, this.#events.afterChannels, bits);
  }

  #readEvents(sample: Sample, events: DataEvent[], bits: number): void {
    for (const { bit, size, read } of events) {
      if (!(bits & bit)) continue;
      const at = this.#take(sample, size);
      read?.(sample, this.#profile, at, this.#context);
    }
  }

  #readChannels(sample: Sample): void {
    const { draft, quirks } = this.#context;
    const number = draft.samples.length;
    for (const channel of this.#channels) {
      if (channel.due !== number) continue;
      // Once it is found absent, it is never due again.
      if (channel.type === PPO2 && quirks.listsAbsentPpo2 && this.#at + channel.size > this.#end) continue;
      channel.due += channel.divisor;
      const at = this.#take(sample, channel.size);
      channel.read?.(sample, this.#profile, at, this.#context);
    }
  }
}

export const sampleSize = (profile: Uint8Array, at: number): number => SAMPLE.extrasAt + SAMPLE.extraSize(profile, at);

export const isEmpty = (profile: Uint8Array): boolean =>
  [[], END_MARKER, EMPTIED_PROFILE].some((empty) => sameBytes(profile, empty));

/** `begin` is given the first sample before its own values are read. */
export function readSamples(
  profile: Uint8Array,
  layout: SampleLayout,
  context: Context,
  begin: (first: Sample) => void,
): void {
  const { draft } = context;
  const { interval } = layout;
  if (interval === 0) throw formatError('Its sample interval is 0');
  const extras = new ExtrasReader(profile, layout, context);

  let at = 0;
  while (at + SAMPLE.extrasAt <= profile.length) {
    const sample = draft.add({ time: (draft.samples.length + 1) * interval, depth: SAMPLE.depth(profile, at) });
    if (draft.samples.length === 1) begin(sample);
    at = extras.read(sample, at);
  }
  if (!sameBytes(profile.subarray(at), END_MARKER)) throw formatError('Its profile lacks the end marker');
}
