import {
  field, flag, formatError, gasOf, GRAVITY, i16le, minutes, readFields, tenths, thousandths, u16le, u32le, u8,
  type Dive, type DiveMode, type Draft, type Water
} from '../../../driver/index.js';
import { leading, objectStart, tanksOf, timeUnderWater } from './header-values.js';
import { INTERVAL, readProfile } from './object-samples.js';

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

/** Both the header and the profile open with this. A version is its major number, then its minor. */
const OBJECT = { type: field(0, u16le), version: field(2, u16le) };
const HEADER_TYPE = 1;
const NEWEST = { header: 0x0200, profileByType: [0x0200, 0x0002] };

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
  draft.salvage(() => readProfile(draft, data, profileAt + 4, gases, tanks));
  const sampleCount = SAMPLE_COUNT(data, shift);
  if (draft.samples.length < sampleCount)
    draft.warn(`The profile has only ${draft.samples.length} of its ${sampleCount} samples`);

  // The time-out became a setting with the firmware that brought this profile version.
  const hasTimeoutSetting = profile.type === 0 && profile.version >= 0x0100;
  const water = draft.decode('kind of water', WATERS, settings.water);
  return draft.finish({
    start: objectStart(data),
    duration: timeUnderWater(sampleCount * INTERVAL, hasTimeoutSetting ? settings.surfaceTimeout : undefined),
    ...readFields(SUMMARY, data, shift),
    mode: draft.decode('dive mode', MODES, settings.mode),
    water: water && { ...water },
    gases,
    tanks,
  });
}
