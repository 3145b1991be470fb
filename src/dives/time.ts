import type { StartTime } from './dive.js';

export interface CalendarTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second?: number;
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** `toISOString` would take as long as the samples of a short dive. */
function isoText(seconds: number): string {
  const date = new Date(seconds * 1000);
  const year = String(date.getUTCFullYear()).padStart(4, '0');
  const day = `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  return `${day}T${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}:${twoDigits(date.getUTCSeconds())}`;
}

/** The seconds since 1970 on a clock that shows this time, or nothing if the calendar has no such time. */
export function clockSeconds({ year, month, day, hour, minute, second = 0 }: CalendarTime): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && minute < 60 && second < 60;
  return exists && year >= 1900 && year <= 9999 ? date.getTime() / 1000 : undefined;
}

/** A start on the diver's clock. A clock at zero was never set, and gives none. */
export function wallTime(time: CalendarTime | number | undefined, utcOffset?: number): StartTime | undefined {
  const seconds = typeof time === 'object' ? clockSeconds(time) : time;
  if (!seconds) return undefined;
  return utcOffset === undefined ? { wallTime: isoText(seconds) } : { wallTime: isoText(seconds), utcOffset };
}

/** A start on a clock that keeps UTC, or that has been related to the host's. */
export const instant = (seconds: number): StartTime | undefined =>
  seconds > 0 && seconds < 2 ** 37 ? { instant: `${isoText(seconds)}Z` } : undefined;

const clockFaces = new Map<string, Intl.DateTimeFormat>();

/** With no zone, it is this computer's. Neither that nor UTC needs `Intl`, which the JavaScript of a phone may lack. */
function offsetIn(timeZone: string | undefined, date: Date): number {
  if (Number.isNaN(date.getTime())) throw new RangeError('Invalid time value');
  if (timeZone === undefined) return 0 - Math.round(date.getTimezoneOffset() * 60);
  if (timeZone === 'UTC') return 0;
  if (!clockFaces.has(timeZone)) {
    const [year, month, day, hour, minute, second] = Array<'numeric'>(6).fill('numeric');
    const parts = { year, month, day, hour, minute, second };
    clockFaces.set(timeZone, new Intl.DateTimeFormat('en-US', { timeZone, hourCycle: 'h23', ...parts }));
  }
  const [month = 0, day, year = 0, ...time] = clockFaces.get(timeZone)!.format(date).match(/\d+/g)!.map(Number);
  return Date.UTC(year, month - 1, day, ...time) / 1000 - Math.floor(date.getTime() / 1000);
}

/** A start as a clock would show it. Only an instant depends on `timeZone`. */
export function shownIn(start: StartTime, timeZone = 'UTC'): { wallTime: string; utcOffset?: number } {
  if ('wallTime' in start) return start;
  const date = new Date(start.instant);
  const utcOffset = offsetIn(timeZone, date);
  return { wallTime: isoText(date.getTime() / 1000 + utcOffset), utcOffset };
}

/** A moment as a clock in some zone shows it, for setting a device's. */
export interface ClockTime extends Required<CalendarTime> {
  /** In seconds. */
  utcOffset: number;
  /** Since 1970 on that clock: the instant, plus the offset. */
  wallSeconds: number;
}

export function clockTime(date: Date, timeZone: string | undefined): ClockTime {
  const utcOffset = offsetIn(timeZone, date);
  const wallSeconds = Math.floor(date.getTime() / 1000) + utcOffset;
  const [year, month, day, hour, minute, second] = isoText(wallSeconds).split(/\D/).map(Number) as number[];
  return {
    year: year!,
    month: month!,
    day: day!,
    hour: hour!,
    minute: minute!,
    second: second!,
    utcOffset,
    wallSeconds,
  };
}

/** `+02:00` */
export function offsetText(utcOffset: number): string {
  const minutes = Math.floor(Math.abs(utcOffset) / 60);
  return `${utcOffset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** `63:45`, or `00:01.250` */
export function minutesText(time: number): string {
  const milliseconds = Math.round(time * 1000);
  const seconds = Math.floor(milliseconds / 1000);
  const fraction = milliseconds % 1000 === 0 ? '' : `.${String(milliseconds % 1000).padStart(3, '0')}`;
  return `${twoDigits(Math.floor(seconds / 60))}:${twoDigits(seconds % 60)}${fraction}`;
}
