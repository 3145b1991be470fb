import type { Dive, DiveMode, Gas, SampleEventType, Tank, Water } from '../../../dives/dive.js';
import { addEvent, addPressure, gasOf, type Draft } from '../../../dives/draft.js';
import { wallTime } from '../../../dives/time.js';
import { GRAVITY } from '../../../dives/units.js';
import { sameBytes, toAscii } from '../../../streams/bytes.js';
import { crc, endsInChecksum } from '../../../streams/checksums.js';
import { formatError } from '../../../streams/errors.js';
import {
  field,
  flag,
  hundredths,
  i16le,
  minutes,
  readFields,
  section,
  tenths,
  thousandths,
  u16le,
  u32le,
  u8,
  type Field,
} from '../../../streams/fields.js';
import { leading, tanksOf, timeUnderWater } from './header-values.js';

const INTERVAL = 5;
const MODES: DiveMode[] = [
  'open-circuit',
  'open-circuit',
  'open-circuit',
  'open-circuit',
  'gauge',
  'freedive',
  'semi-closed',
  'open-circuit',
];
/** The last is EN 13319, by which 10 m of water make 1 bar. */
const WATERS: Water[] = [{ type: 'fresh' }, { type: 'salt' }, { type: 'salt', density: 10_000 / GRAVITY }];
/** By their bit. The other alarms have no event of their kind. */
const ALARMS: [bit: number, SampleEventType][] = [
  [2, 'ascent'],
  [3, 'ascent'],
  [7, 'ceiling'],
  [8, 'ceiling'],
];

/** Both the header and the profile open with this. A version is its major number, then its minor. */
const OBJECT = { type: field(0, u16le), version: field(2, u16le) };
const HEADER_TYPE = 1;
const NEWEST = { header: 0x0200, profileByType: [0x0200, 0x0002] };

const START = {
  hour: field(8, u32le, 0x1f),
  minute: field(8, u32le, 0x7e0),
  day: field(8, u32le, 0xf800),
  month: field(8, u32le, 0xf0000),
  year: field(8, u32le, 0xfff00000),
};
const SETTINGS = {
  mode: field(0x0c, u32le, 0x0f),
  water: field(0x0c, u32le, 0x60),
  surfaceTimeout: minutes(field(0x0c, u32le, 0x7e000)),
};

// The Horizon's header has eight more bytes ahead of what follows.
const horizonShift = (data: Uint8Array): number => (u8(data, 0x10) === 1 ? 8 : 0);
const SAMPLE_COUNT = field(0x20, u16le);
const IS_METRIC = flag(0x34, 0xff);
const SUMMARY = {
  maxDepth: tenths(field(0x22, u16le)),
  maxTemperature: tenths(field(0x26, i16le)),
  minTemperature: tenths(field(0x28, i16le)),
  surfacePressure: thousandths(field(0x3e, u16le)),
};
const SLOTS = [0, 1, 2, 3, 4].map((slot) => 0x54 + 20 * slot);
const SLOT = {
  oxygen: field(0, u32le, 0x7f),
  helium: field(0, u32le, 0x1fc000),
  state: field(0, u32le, 0x600000),
  begin: field(4, u16le),
  end: field(6, u16le),
  volume: field(8, u16le),
  workPressure: field(10, u16le),
};

export const headerSizeOf = (data: Uint8Array): number =>
  0xb8 + horizonShift(data) + (OBJECT.version(data) >= 0x0100 ? 16 : 0);

type SampleFields = Record<
  'depth' | 'temperature' | 'alarms' | 'bookmark' | 'gas' | 'hasStop' | 'stopDepth' | 'stopTime' | 'noStopTime',
  Field
> & { timeToSurface?: Field };

const SAMPLES: Record<string, SampleFields> = {
  DPRS: {
    depth: tenths(field(0, u16le)),
    temperature: tenths(field(4, i16le)),
    stopTime: minutes(field(0x0a, u16le)),
    noStopTime: minutes(field(0x0a, u16le)),
    alarms: field(0x0c, u32le),
    bookmark: field(0x14, u32le, 0x3c),
    gas: field(0x14, u32le, 0x3c0),
    hasStop: field(0x14, u32le, 0x40000),
    stopDepth: field(0x14, u32le, 0x3f80000),
  },
  SDPT: {
    depth: tenths(field(2, u16le)),
    temperature: tenths(field(6, i16le)),
    alarms: field(0x14, u32le),
    bookmark: field(0x18, u32le, 0x3c),
    gas: field(0x18, u32le, 0x3c0),
    hasStop: field(0x18, u32le, 0x400),
    noStopTime: minutes(field(0x1c)),
    stopDepth: field(0x1c, u32le, 0x3f8),
    stopTime: minutes(field(0x1c, u32le, 0x3fc00)),
    timeToSurface: field(0x1c, u32le, 0xfffc0000),
  },
};
const PRESSURE = hundredths(field(0, u16le));

/** A record is its tag, its body, the body's CRC and its tag again. */
const RECORD_SIZES = new Map(Object.entries({ DSTR: 58, TISS: 138, DPRS: 34, SDPT: 78, AIRS: 16, DEND: 162 }));
const TAG_SIZE = 4;
const LONGEST_UNKNOWN_RECORD = 1024;
const RECORD_CRC = crc({ width: 16, polynomial: 0x1021, order: 'le' });

function bodyOf(data: Uint8Array, at: number, size: number): Uint8Array | undefined {
  const body = data.subarray(at + TAG_SIZE, at + size - TAG_SIZE);
  const isClosed = sameBytes(data.subarray(at, at + TAG_SIZE), data.subarray(at + size - TAG_SIZE, at + size));
  return isClosed && endsInChecksum(RECORD_CRC, body) ? body : undefined;
}

function* recordsOf(data: Uint8Array, from: number, draft: Draft): Generator<{ tag: string; body: Uint8Array }> {
  for (let at = from; at < data.length;) {
    const tag = toAscii(section(data, at, TAG_SIZE));
    const known = RECORD_SIZES.get(tag);
    let body = known ? bodyOf(data, at, known) : undefined;
    // A record of a new kind ends where its tag comes again after a right CRC.
    for (let size = 10; !known && !body && size <= LONGEST_UNKNOWN_RECORD; size++) body = bodyOf(data, at, size);
    if (!body) throw formatError(`The record "${tag}" at offset ${at} is damaged`);
    if (known) yield { tag, body };
    else draft.warn(`Records of the unknown kind "${tag}" were passed over`);
    at += body.length + 2 * TAG_SIZE;
  }
}

function readProfile(draft: Draft, data: Uint8Array, from: number, gases: Gas[], tanks: Tank[]): void {
  let gas = Infinity;
  for (const { tag, body } of recordsOf(data, from, draft)) {
    if (tag === 'AIRS' && draft.last && gas < tanks.length) addPressure(draft.last, gas, PRESSURE(body));
    const fields = SAMPLES[tag];
    if (!fields) continue;
    const time = (draft.samples.length + 1) * INTERVAL;
    const sample = draft.add({ time, depth: fields.depth(body), temperature: fields.temperature(body) });
    draft.breathe(sample, (gas = fields.gas(body)), gases);
    if (fields.hasStop(body)) {
      sample.deco = { type: 'deco-stop', time: fields.stopTime(body), depth: fields.stopDepth(body) };
      if (fields.timeToSurface?.(body)) sample.timeToSurface = fields.timeToSurface(body);
    } else sample.deco = { type: 'no-stop', time: fields.noStopTime(body) };
    if (fields.bookmark(body)) addEvent(sample, { type: 'bookmark', value: fields.bookmark(body) });
    for (const [bit, type] of ALARMS) if (fields.alarms(body) & (1 << bit)) addEvent(sample, { type });
  }
}

/** A dive of the Genius and later models: a header object, then a profile object. */
export function parseObjectDive(data: Uint8Array, draft: Draft): Dive {
  const header = readFields(OBJECT, data);
  if (header.type !== HEADER_TYPE)
    throw formatError(`It opens with an object of type ${header.type}, not a dive header`);
  const profileAt = headerSizeOf(data);
  const profile = readFields(OBJECT, data, profileAt);
  const newestProfile = NEWEST.profileByType[profile.type];
  if (newestProfile === undefined) throw formatError(`Its profile is of the unknown type ${profile.type}`);
  if (header.version > NEWEST.header || profile.version > newestProfile) {
    draft.warn('The dive is in a newer format than is known, and is read as the newest known one');
  }

  const shift = horizonShift(data);
  const settings = readFields(SETTINGS, data);
  const slots = SLOTS.map((at) => readFields(SLOT, data, at + shift));
  const gases = leading(slots, ({ state }) => state !== 0).map(({ oxygen, helium }) => gasOf(oxygen, helium));
  const tanks = tanksOf(slots, gases, IS_METRIC(data, shift));
  readProfile(draft, data, profileAt + 4, gases, tanks);
  const sampleCount = SAMPLE_COUNT(data, shift);
  if (draft.samples.length < sampleCount)
    draft.warn(`The profile has only ${draft.samples.length} of its ${sampleCount} samples`);

  // The time-out became a setting with the firmware that brought this profile version.
  const hasTimeoutSetting = profile.type === 0 && profile.version >= 0x0100;
  const water = draft.decode('kind of water', WATERS, settings.water);
  return draft.finish({
    start: wallTime(readFields(START, data)),
    duration: timeUnderWater(sampleCount * INTERVAL, hasTimeoutSetting ? settings.surfaceTimeout : undefined),
    ...readFields(SUMMARY, data, shift),
    mode: draft.decode('dive mode', MODES, settings.mode),
    water: water && { ...water },
    gases,
    tanks,
  });
}
