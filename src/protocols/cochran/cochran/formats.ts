import {
  BAR_PER_ATMOSPHERE, converted, field, fromFahrenheit, fromFeet, instant, readFields, u16le, u32le, u8, wallTime,
  type CalendarTime, type Field, type StartTime, type Water
} from '../../../driver/index.js';
import type { CochranModel } from './models.js';

type Optional<T = number> = Field<T | undefined>;

export interface Format {
  summary: {
    number?: Optional;
    start: Optional<StartTime>;
    duration: Optional;
    maxDepth: Optional;
    averageDepth: Optional;
    surfaceTemperature: Field;
    minTemperature: Optional;
    maxTemperature?: Optional;
    water?: Field<Water>;
    surfacePressure?: Field;
  };
  /** Where the first of two fractions is. */
  oxygenAt: number;
  heliumAt?: number;
  /** Absent for the TM, whose samples are of another kind. */
  profile?: ProfileFormat;
}

export interface ProfileFormat {
  sampleSize: 2 | 3;
  startFeet: Field;
  /** The sizes of the events that are logged between dives, by their first byte. */
  surfaceEvents: Readonly<Record<number, number>>;
}

/** The start of 1992, five hours west of Greenwich. */
const EPOCH = 694_242_000;

const ticks = (at: number): Optional<StartTime> => converted(field(at, u32le), (value) => instant(EPOCH + value));

function calendar(offsets: Required<CalendarTime>): Optional<StartTime> {
  const fields = Object.fromEntries(Object.entries(offsets).map(([name, at]) => [name, field(at)])) as Record<
    keyof CalendarTime,
    Field
  >;
  return (data) => {
    const time = readFields(fields, data);
    return wallTime({ ...time, year: time.year + (time.year > 91 ? 1900 : 2000) });
  };
}

/** Values that are written as a dive ends stay erased if it never does. */
const closingWord = (at: number, convert: (value: number) => number): Optional =>
  converted(field(at, u16le), (value) => (value === 0xffff ? undefined : convert(value)));

export const fromHalfDegrees = (value: number): number => fromFahrenheit(value / 2 + 20);

/** It is stored counting from 0. */
const number = (at: number): Optional => closingWord(at, (earlier) => earlier + 1);
const duration = (at: number): Optional => closingWord(at, (minutes) => minutes * 60);
const depth = (at: number): Optional => closingWord(at, (quarters) => fromFeet(quarters / 4));
const fahrenheit = (at: number): Field => converted(field(at), fromFahrenheit);
const extreme = (at: number): Optional =>
  converted(field(at), (value) => (value === 0xff ? undefined : fromHalfDegrees(value)));

/** The device measures conductivity, in steps from 0 for fresh water to 2 for the sea. */
const water = converted(field(24, u8, 0x03), (level): Water => ({
  type: level > 0 ? 'salt' : 'fresh',
  density: 1000 + 12.5 * level,
}));

/** The air pressure is stored as an altitude in the standard atmosphere, in steps of 250 feet. */
const altitude = (at: number): Field =>
  converted(field(at), (steps) => BAR_PER_ATMOSPHERE * (1 - 0.0000225577 * fromFeet(steps * 250)) ** 5.25588);

function commander(start: Optional<StartTime>, temperatureAt: number, depthAt: number, numberAt: number): Format {
  return {
    summary: {
      number: number(numberAt),
      start,
      duration: duration(166),
      maxDepth: depth(168),
      averageDepth: depth(170),
      surfaceTemperature: fahrenheit(temperatureAt),
      minTemperature: extreme(232),
      maxTemperature: extreme(233),
      water,
      surfacePressure: altitude(73),
    },
    oxygenAt: 210,
    profile: {
      sampleSize: 2,
      startFeet: converted(field(depthAt, u16le), (value) => value / 4),
      surfaceEvents: {
        0: 17,
        1: 21,
        2: 18,
        3: 17,
        6: 19,
        7: 19,
        8: 19,
        9: 19,
        10: 19,
        11: 21,
        12: 19,
        13: 19,
        14: 19,
        16: 21,
      },
    },
  };
}

export const FORMATS: Record<CochranModel['format'], Format> = {
  tm: {
    summary: {
      start: ticks(15),
      duration: duration(47),
      maxDepth: depth(49),
      averageDepth: depth(51),
      surfaceTemperature: fahrenheit(83),
      minTemperature: extreme(82),
    },
    oxygenAt: 74,
  },
  'commander-1': commander(ticks(8), 43, 54, 68),
  'commander-2': commander(calendar({ minute: 0, second: 1, day: 2, hour: 3, year: 4, month: 5 }), 45, 56, 70),
  emc: {
    summary: {
      number: number(86),
      start: calendar({ second: 0, minute: 1, hour: 2, day: 3, month: 4, year: 5 }),
      duration: duration(304),
      maxDepth: depth(306),
      averageDepth: depth(310),
      surfaceTemperature: fahrenheit(55),
      minTemperature: extreme(403),
      maxTemperature: extreme(407),
      water,
      surfacePressure: altitude(89),
    },
    oxygenAt: 144,
    heliumAt: 164,
    profile: {
      sampleSize: 3,
      startFeet: converted(field(42, u16le), (value) => value / 256),
      surfaceEvents: { 0: 19, 1: 23, 2: 20, 3: 19, 6: 21, 7: 21, 10: 21, 11: 21, 15: 19, 16: 21 },
    },
  },
};
