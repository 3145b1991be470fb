import { bcd, converted, field, flag, u16be, u16le, u8, type DiveMode, type Field } from '../../../driver/index.js';
import { DATE, type DateFields } from './atom2-dates.js';

/** A value that a sample holds whole, or as a change from the one before. */
type Channel = (sample: Uint8Array, previous: number) => number;

/** Depths are in sixteenths of a foot, temperatures in °F, pressures in psi and times in minutes. */
export interface Format {
  /** With the logbook entry, which opens the record. */
  headerSize: number;
  /** Where the values at the start of the dive are. The default is the header's last eight bytes. */
  initialAt?: number;
  /** Its duration is in seconds. */
  footer: { size: number; maxDepth: Field; averageDepth?: Field; duration?: Field };
  date: DateFields;
  /** Its year is never just the last digit. */
  hasWholeYear?: boolean;
  /** An index into `modes`. */
  mode?: Field;
  modes: readonly DiveMode[];
  /** A freediving computer: no footer, its summary in the header, and samples that are only a depth. */
  isFreediver?: boolean;
  /** In seconds. */
  interval: Field;
  /** `at` is where the oxygen percentages are. The default is among the initial values. */
  gases: {
    count: Field;
    at?: number;
    amongInitial?: number;
    stride?: number;
    heliumAt?: number;
    /** How far past those offsets the gases of this dive's mode lie. */
    shift?: Field;
    /** What stands for air, besides 0. */
    air?: number;
  };
  isFreshWater?: Field<boolean>;
  sampleSize: number;
  depth: Field;
  freediveDepth: Field;
  temperature: Channel;
  pressure?: Channel;
  initialPressure: Field;
  /** The fields of a sample that changes tanks. Tanks count from 1. */
  tankChange: { tank: Field; pressure: Field };
  /** For samples that name their own tank. */
  tank?: Field;
  /** In seconds, for samples that carry their own time. */
  time?: Field;
  /** Counts from 1. */
  gas?: Field;
  /** `stop` is in tens of feet. */
  deco?: { stop: Field; time: Field };
  gasTime?: Field;
  /** In bar. */
  ppo2?: Field;
  bookmark?: Field<boolean>;
}

export const always =
  (value: number): Field =>
  () =>
    value;
export const whole =
  (value: Field): Channel =>
  (sample) =>
    value(sample);
const twelveBits = (offset: number): Field => field(offset, u16le, 0x0fff);
const oneOf = (index: Field, values: number[]): Field => converted(index, (chosen) => values[chosen]!);
const intervalAt = (offset: number): Field => oneOf(field(offset, u8, 0x03), [2, 15, 30, 60]);
export const inStepsOf = (step: number, value: Field): Field => converted(value, (steps) => steps * step);

const TEMPERATURE_STEP = field(7, u8, 0x0c);
const stepping =
  (direction: Field, falling: number): Channel =>
  (sample, previous) =>
    previous + (direction(sample) === falling ? -1 : 1) * TEMPERATURE_STEP(sample);
const scatteredTemperature: Channel = (sample) =>
  (u8(sample, 7) >> 4) | ((u8(sample, 7) & 0x0c) << 2) | ((u8(sample, 5) & 0x0c) << 4);

const fallingPressure: Channel = (sample, previous) => previous - u8(sample, 1);
const coarsePressure = whole(inStepsOf(5, field(0, u16be, 0x03ff)));
const tankChangeAt = (offset: number): Format['tankChange'] => ({
  tank: field(1, u8, 0x03),
  pressure: inStepsOf(2, field(offset, u16be, 0x0fff)),
});

const [SECONDS, MINUTES, HOURS] = [bcd(2), bcd(0), bcd(1, 0x0f)];
const clockTime: Field = (sample) => HOURS(sample) * 3600 + MINUTES(sample) * 60 + SECONDS(sample);

/** The gas after each marked one is off. */
const markedGasCount: Field = (header) =>
  1 + [0x04, 0x08, 0x10, 0].findIndex((mark) => mark === 0 || u8(header, 0x39) & mark);

const NO_TANK = { pressure: undefined };
const EARLY_DECO = { deco: { stop: field(5, u8, 0xf0), time: twelveBits(4) } };
const AIR_TIME = {
  deco: { stop: field(5, u8, 0xf0), time: field(4, u16le, 0x03ff) },
  gasTime: field(6, u16le, 0x03ff),
};
const LATE_DECO = { deco: { stop: field(7, u8, 0xf0), time: twelveBits(6) } };
const MODE_IN_BYTE_1 = { mode: field(1, u8, 0x60) };
const MODE_IN_BYTE_2 = { mode: field(2, u8, 0xc0) };

const basic: Format = {
  headerSize: 72,
  footer: { size: 16, maxDepth: twelveBits(4) },
  date: DATE.decimal,
  modes: ['open-circuit', 'gauge', 'freedive'],
  interval: intervalAt(0x17),
  gases: { count: always(3) },
  sampleSize: 8,
  depth: twelveBits(2),
  freediveDepth: field(0, u16le),
  temperature: stepping(field(0, u8, 0x80), 0),
  pressure: fallingPressure,
  initialPressure: field(2, u16le),
  tankChange: tankChangeAt(4),
};

const wisdom: Format = { ...basic, temperature: stepping(field(0, u8, 0x80), 1) };
const element2: Format = { ...basic, ...NO_TANK, temperature: whole(field(6)) };
const geo: Format = { ...element2, headerSize: 56 };
const t3: Format = { ...basic, date: DATE.binary };
const amphos: Format = { ...basic, date: DATE.zenAir, temperature: stepping(field(5, u8, 0x04), 1) };
const a300: Format = { ...basic, ...NO_TANK, headerSize: 56, depth: twelveBits(4), temperature: whole(field(3)) };
const geo2: Format = { ...a300, date: DATE.binary };
const i300: Format = { ...geo2, ...LATE_DECO };
const proPlus3: Format = {
  ...t3,
  headerSize: 56,
  temperature: stepping(field(5, u8, 0x04), 0),
  pressure: coarsePressure,
};
const i550: Format = { ...proPlus3, ...AIR_TIME, date: DATE.scattered };
const atom3: Format = { ...basic, date: DATE.scattered, temperature: scatteredTemperature, pressure: coarsePressure };
const a300ai: Format = { ...atom3, initialAt: 48, gases: { count: always(4) } };
const f10: Format = { ...basic, isFreediver: true, headerSize: 48, date: DATE.freediver, interval: always(1) };

const oc1: Format = {
  ...i300,
  headerSize: 72,
  date: DATE.scattered,
  sampleSize: 16,
  pressure: whole(twelveBits(10)),
  gasTime: field(8, u16le, 0x01ff),
  bookmark: flag(12, 0x80),
};
const timestamped: Format = { ...oc1, bookmark: undefined, time: clockTime };

const colour: Format = {
  ...basic,
  headerSize: 80,
  date: DATE.wide,
  interval: intervalAt(0x1f),
  sampleSize: 16,
  temperature: whole(field(11)),
  pressure: whole(field(4, u16le)),
  deco: { stop: field(15, u8, 0x70), time: field(6, u16le, 0x03ff) },
};
const sage: Format = {
  ...colour,
  gases: { count: markedGasCount, at: 0x2a },
  tankChange: { tank: field(1, u8, 0x03), pressure: twelveBits(6) },
};

/** Each is named after a model that writes it, and given as its differences from a relative. */
export const FORMAT = {
  basic,
  wisdom,
  element2,
  geo,
  t3,
  amphos,
  a300,
  geo2,
  i300,
  proPlus3,
  i550,
  atom3,
  a300ai,
  f10,
  oc1,
  sage,
  atom1: { ...basic, headerSize: 40, depth: inStepsOf(16, field(3)), temperature: whole(field(6)) },
  atom2: { ...wisdom, tankChange: tankChangeAt(3) },
  atmosAi2: { ...wisdom, ...AIR_TIME },
  zen: { ...geo, ...EARLY_DECO, gases: { count: always(2) } },
  vt3: { ...t3, ...MODE_IN_BYTE_2 },
  insight2: { ...t3, headerSize: 56 },
  datamask: {
    ...t3,
    headerSize: 56,
    gases: { count: always(1), amongInitial: 3 },
    tankChange: { tank: always(1), pressure: twelveBits(6) },
  },
  zenAir: { ...amphos, pressure: coarsePressure },
  talis: { ...amphos, ...NO_TANK, temperature: whole(field(7)) },
  veo2: { ...geo2, ...MODE_IN_BYTE_1 },
  i100: { ...i300, headerSize: 40 },
  i100v2: { ...i300, headerSize: 40, date: DATE.scattered },
  ocs: { ...geo, ...MODE_IN_BYTE_1, date: DATE.scattered, temperature: whole(field(1)) },
  dg03: { ...proPlus3, ...MODE_IN_BYTE_2, ...EARLY_DECO, headerSize: 72 },
  proPlus4: { ...proPlus3, ...AIR_TIME, headerSize: 40 },
  i550c: { ...i550, headerSize: 40 },
  wisdom4: { ...i550, headerSize: 40, gases: { count: always(1) } },
  atom31: { ...atom3, ...AIR_TIME, gasTime: field(6, u16le, 0x01ff) },
  vt4: { ...a300ai, headerSize: 88 },
  vision: { ...a300ai, ...AIR_TIME },
  f11: { ...f10, headerSize: 80, interval: oneOf(field(0x29, u8, 0x03), [0.25, 0.5, 1, 2]) },
  oci: { ...oc1, gases: { count: always(4), at: 0x28 } },
  geoAir: { ...oc1, headerSize: 56 },
  i450t: {
    ...timestamped,
    headerSize: 80,
    date: DATE.wide,
    interval: intervalAt(0x1f),
    gases: { count: always(3), at: 0x30 },
  },
  i470tc: { ...timestamped, headerSize: 56, gases: { count: always(3), at: 0x28, stride: 2 } },
  a300cs: { ...sage, initialPressure: field(16, u16le), isFreshWater: flag(0x18, 0x80) },
  proPlusX: { ...colour, headerSize: 48, gases: { count: always(4), at: 0x24 }, gasTime: oc1.gasTime },
  i770r: { ...colour, gases: { count: always(4), at: 0x30, stride: 2 }, gasTime: oc1.gasTime },
  tx1: {
    ...basic,
    headerSize: 104,
    date: DATE.tx1,
    gases: { count: always(6), at: 0x3e, heliumAt: 0x48 },
    sampleSize: 16,
    temperature: whole(field(1)),
    pressure: whole(field(4, u16le)),
    gas: field(0, u8, 0x07),
    deco: { stop: field(10), time: field(6, u16le) },
  },
} satisfies Record<string, Format>;
