import { field, i16le, tenths, thousandths, u16le, type DiveMode, type Field } from '../../../driver/index.js';

export interface Layout {
  mode: DiveMode;
  /** Of the header, with its checksum. */
  size: number;
  /** How many words the profile has. */
  count: Field;
  /** Seconds between samples, or the field that holds a code for them. */
  interval: number | Field;
  /** The percentage of oxygen in each of the gas slots. */
  oxygen?: readonly Field[];
  summary: Partial<Record<'duration' | 'surfacePressure' | 'maxDepth' | 'averageDepth' | 'minTemperature', Field>>;
  /** How many bytes follow the profile. */
  trailer?: number;
}

const word = (offset: number): Field => field(offset, u16le);
const depth = (offset: number): Field => tenths(word(offset));
const temperature = (offset: number): Field => tenths(field(offset, i16le));
const pressure = (offset: number): Field => thousandths(word(offset));

const OLD_SCUBA: Layout = {
  mode: 'open-circuit',
  size: 92,
  count: word(10),
  interval: 5,
  oxygen: [field(27), field(29)],
  summary: {
    duration: word(20),
    surfacePressure: pressure(30),
    maxDepth: depth(73),
    averageDepth: depth(75),
    minTemperature: temperature(77),
  },
};
const OLD_FREEDIVE: Layout = {
  mode: 'freedive',
  size: 38,
  count: word(10),
  interval: 2,
  summary: { duration: word(20), maxDepth: depth(23), minTemperature: temperature(25) },
};
const OLD_GAUGE: Layout = {
  mode: 'gauge',
  size: 40,
  count: word(10),
  interval: 5,
  summary: {
    duration: word(20),
    surfacePressure: pressure(22),
    maxDepth: depth(24),
    averageDepth: depth(26),
    minTemperature: temperature(28),
  },
};

const PROFILE = { count: word(2), interval: field(10) };
const SCUBA: Layout = {
  mode: 'open-circuit',
  size: 82,
  ...PROFILE,
  oxygen: [field(18), field(20), field(22)],
  summary: {
    duration: word(11),
    surfacePressure: pressure(23),
    maxDepth: depth(66),
    averageDepth: depth(68),
    minTemperature: temperature(70),
  },
};
const FREEDIVE: Layout = {
  mode: 'freedive',
  size: 27,
  ...PROFILE,
  summary: { duration: word(11), maxDepth: depth(15), minTemperature: temperature(17) },
};
const GAUGE: Layout = {
  mode: 'gauge',
  size: 28,
  ...PROFILE,
  summary: {
    duration: word(11),
    surfacePressure: pressure(13),
    maxDepth: depth(15),
    averageDepth: depth(17),
    minTemperature: temperature(19),
  },
};
const ADVANCED_FREEDIVE: Layout = {
  mode: 'freedive',
  size: 28,
  ...PROFILE,
  summary: { duration: word(22), maxDepth: depth(16), minTemperature: temperature(18) },
  trailer: 13,
};

type LayoutsByMode = Readonly<Record<number, Layout | undefined>>;

/** Modes 0 and 1 are air and nitrox. */
const byMode = (scuba: Layout, freedive: Layout, gauge: Layout, advancedFreedive?: Layout): LayoutsByMode => ({
  0: scuba,
  1: scuba,
  2: freedive,
  3: gauge,
  5: advancedFreedive,
});

/** By data format, and then by the mode in the logbook. */
export const LAYOUTS: readonly LayoutsByMode[] = [
  byMode({ ...OLD_SCUBA, size: 90 }, { ...OLD_FREEDIVE, size: 34 }, { ...OLD_GAUGE, size: 38 }),
  byMode(OLD_SCUBA, OLD_FREEDIVE, OLD_GAUGE),
  byMode(OLD_SCUBA, OLD_FREEDIVE, OLD_GAUGE),
  byMode({ ...OLD_SCUBA, oxygen: [field(27), field(29), field(88)] }, OLD_FREEDIVE, OLD_GAUGE),
  byMode(SCUBA, FREEDIVE, GAUGE, ADVANCED_FREEDIVE),
  byMode({ ...SCUBA, size: 83, interval: 5 }, FREEDIVE, GAUGE, ADVANCED_FREEDIVE),
];
