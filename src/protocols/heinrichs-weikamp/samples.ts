import type { Location, Sample, SampleEventType } from '../../dives/dive.js';
import { addEvent, addPressure, decoOf, type Draft } from '../../dives/draft.js';
import { sameBytes } from '../../streams/bytes.js';
import { formatError } from '../../streams/errors.js';
import { f32le, field, hundredths, i16le, section, u16le, u8 } from '../../streams/fields.js';
import type { GasList } from './gases.js';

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

type Read = (sample: Sample, data: Uint8Array, context: Context) => void;

const SAMPLE = { depth: hundredths(field(0, u16le)), extraSize: field(2, u8, 0x7f), extrasAt: 3 };
/** In the size byte and in each event byte: another event byte follows. */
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

const readLocation: Read = (_, data, context) => {
  const [longitude, latitude] = [f32le(data, 0), f32le(data, 4)];
  const isFix =
    Number.isFinite(latitude + longitude) && (latitude !== NO_FIX.latitude || longitude !== NO_FIX.longitude);
  if (isFix) context.location ??= { latitude, longitude };
};

const readBearing: Read = (sample, data) => {
  if ((u16le(data, 0) & BEARING.cleared) === 0) sample.bearing = u16le(data, 0) & BEARING.degrees;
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
  { bit: 0x0010, size: 2, read: (sample, data, { gases }) => gases.enter(sample, data) },
  { bit: 0x0020, size: 1, read: (sample, data, { gases }) => gases.select(sample, u8(data, 0)) },
];
const SETPOINT: DataEvent = { bit: 0x0040, size: 1, read: (sample, data) => (sample.setpoint = u8(data, 0) / 100) };
const readBailout: Read = (sample, data, { gases }) => gases.bailOut(sample, data);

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

const readDeco: Read = (sample, data, { quirks }) => {
  if (!quirks.hasBadDeco) sample.deco = decoOf(u8(data, 0), u8(data, 1) * 60);
};

/** Each sensor has a byte, and in the longer form two more for its voltage. */
const readSensors: Read = (sample, data) => {
  const sensors = [0, 1, 2].map((sensor) => ({ sensor, ppo2: u8(data, (sensor * data.length) / 3) / 100 }));
  if (sensors.some(({ ppo2 }) => ppo2 > 0)) sample.sensors = sensors;
};

const readPressure: Read = (sample, data, { gases, quirks }) => {
  if (u16le(data, 0) > 0) addPressure(sample, gases.tank, u16le(data, 0) / (quirks.hasFinePressure ? 10 : 1));
};

const PPO2 = 3;

/** The values that are stored at every so many samples, by their type. The others are passed over. */
const CHANNELS: Record<number, { sizes: number[]; read: Read }> = {
  0: { sizes: [2], read: (sample, data) => (sample.temperature = i16le(data, 0) / 10) },
  1: { sizes: [2], read: readDeco },
  [PPO2]: { sizes: [3, 9], read: readSensors },
  5: { sizes: [1, 2], read: (sample, data) => (sample.cns = (data.length === 2 ? u16le : u8)(data, 0) / 100) },
  6: { sizes: [2], read: readPressure },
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

type ReadableChannel = Channel & { read: Read | undefined };

function withReader({ type, size, divisor }: Channel, draft: Draft): ReadableChannel {
  const known = CHANNELS[type];
  const isReadable = known?.sizes.includes(size) ?? false;
  if (divisor > 0 && (known ? !isReadable : type > LAST_KNOWN_CHANNEL)) {
    draft.warn(`Values of the unknown type ${type} and size ${size} were passed over`);
  }
  return { type, size, divisor, read: isReadable ? known?.read : undefined };
}

/** Reads what follows a sample's depth: event bytes, the events' data, and the channels whose turn it is. */
function readExtras(
  sample: Sample,
  extras: Uint8Array,
  hasEvents: boolean,
  layout: { events: EventLayout; channels: ReadableChannel[] },
  context: Context,
): void {
  let at = 0;
  const take = (size: number): Uint8Array => {
    if ((at += size) > extras.length)
      throw formatError(`The sample at ${sample.time} s is shorter than what it announces`);
    return extras.subarray(at - size, at);
  };

  let events = 0;
  for (let more = hasEvents; more; more = layout.events.isChained && (extras[at - 1]! & MORE) !== 0) {
    const shift = 8 * at;
    const bits = u8(take(1), 0);
    if (shift < 16) events |= bits << shift;
  }
  const alarm = ALARMS[events & 0x0f];
  if (alarm) addEvent(sample, { type: alarm });
  const readEvent = ({ bit, size, read }: DataEvent): void => {
    if (!(events & bit)) return;
    const data = take(size);
    read?.(sample, data, context);
  };

  layout.events.beforeChannels.forEach(readEvent);
  for (const channel of layout.channels) {
    if (channel.divisor === 0 || context.draft.samples.length % channel.divisor !== 0) continue;
    if (channel.type === PPO2 && context.quirks.listsAbsentPpo2 && at + channel.size > extras.length)
      channel.divisor = 0;
    else {
      const data = take(channel.size);
      channel.read?.(sample, data, context);
    }
  }
  layout.events.afterChannels.forEach(readEvent);
}

export const sampleSize = (profile: Uint8Array, at: number): number => SAMPLE.extrasAt + SAMPLE.extraSize(profile, at);

export const isEmpty = (profile: Uint8Array): boolean =>
  [[], END_MARKER, EMPTIED_PROFILE].some((empty) => sameBytes(profile, empty));

/** `begin` is given the first sample before its own values are read. */
export function readSamples(
  profile: Uint8Array,
  { interval, channels, events }: SampleLayout,
  context: Context,
  begin: (first: Sample) => void,
): void {
  const { draft } = context;
  if (interval === 0) throw formatError('Its sample interval is 0');
  const layout = { events, channels: channels.map((channel) => withReader(channel, draft)) };

  let at = 0;
  while (at + SAMPLE.extrasAt <= profile.length) {
    const sample = draft.add({ time: (draft.samples.length + 1) * interval, depth: SAMPLE.depth(profile, at) });
    if (draft.samples.length === 1) begin(sample);
    const extras = section(profile, at + SAMPLE.extrasAt, SAMPLE.extraSize(profile, at));
    readExtras(sample, extras, (u8(profile, at + 2) & MORE) !== 0, layout, context);
    at += SAMPLE.extrasAt + extras.length;
  }
  if (!sameBytes(profile.subarray(at), END_MARKER)) throw formatError('Its profile lacks the end marker');
}
