import {
  clockSeconds, converted, field, hundredths, i16le, tenths, thousandths, u16le, u8, wallTime, type CalendarTime,
  type DecoModel, type DiveMode, type Field, type StartTime, type Water
} from '../../../driver/index.js';

export const START_MARKER = [0xfa, 0xfa] as const;
export const HEADER_END_MARKER = [0xfb, 0xfb] as const;

/** The time stamp, with which the summary begins. */
export const FINGERPRINT_SIZE = 5;
/** The time stamp, the depth and the duration. */
export const SUMMARY_SIZE = 10;

/** What every format has, counted from its time stamp. */
export const SUMMARY = {
  maxDepth: hundredths(field(5, u16le)),
  duration: ((header, base = 0) => u16le(header, base + 7) * 60 + u8(header, base + 9)) satisfies Field,
  minTemperature: tenths(field(10, i16le)),
  surfacePressure: thousandths(field(12, u16le)),
};

/** A word of erased memory is no reading. */
export const unlessBlank = (offset: number, perUnit = 1): Field<number | undefined> =>
  converted(field(offset, u16le), (value) => (value === 0xffff ? undefined : value / perUnit));

export const voltageAt = (offset: number): Field<number | undefined> =>
  converted(unlessBlank(offset, 1000), (volts) => volts || undefined);

/** Counted from the time stamp, as the summary is. */
export const DESATURATION_TIME = converted(unlessBlank(14), (minutes) => minutes && minutes * 60);

export const yearOf = (offset: number): Field => converted(field(offset), (year) => year + 2000);

/** The devices' own displays count back from a dive's end in whole minutes. */
export const wholeMinutes = (seconds: number): number => Math.floor(seconds / 60) * 60;

export function startBefore(stamp: CalendarTime, seconds: number): StartTime | undefined {
  const stamped = clockSeconds(stamp);
  return wallTime(stamped && stamped - seconds);
}

export const waterOf = (saltPercent: number): Water | undefined =>
  saltPercent >= 0 && saltPercent <= 4
    ? { type: saltPercent === 0 ? 'fresh' : 'salt', density: 1000 + 10 * saltPercent }
    : undefined;

export const buhlmann = (low: number, high: number): DecoModel => ({
  type: 'buhlmann',
  ...(low + high > 0 && { gradientFactors: { low, high } }),
});

export const isOnLoop = (mode: DiveMode | undefined): boolean => mode === 'closed-circuit' || mode === 'semi-closed';
