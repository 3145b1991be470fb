import { toHex } from '../../streams/bytes/bytes.js';
import type { Dive, DiveMode, Sample, SampleEvent, StartTime } from '../dive.js';
import type { RawDive } from '../record.js';
import { offsetText, shownIn } from '../time.js';
import type { ExportedDive, ExportOptions } from './document.js';

// What UDDF, Subsurface's XML and CSV tell of a dive in the same way.

/** A record that could not be parsed becomes an empty dive, whose warnings hold the reason and the bytes. */
export const diveOrStandIn = ({ record, dive, error }: ExportedDive): Dive =>
  dive ?? {
    gases: [],
    tanks: [],
    sensors: [],
    samples: [],
    warnings: [
      `This record could not be parsed: ${error.message}`,
      `Its bytes (${record.family}, model ${record.model}): ${toHex(record.data)}`,
    ],
  };

/** For formats that need a start. No dive computer is as old as `standInDate`, so it is not taken for a real one. */
export const startAndNotes = ({ warnings = [], start }: Dive, standInDate: string): [StartTime, string[]] =>
  start
    ? [start, warnings]
    : [{ wallTime: `${standInDate}T00:00:00` }, [...warnings, `The date ${standInDate} stands for an unknown start`]];

export const deviceNameOf = (record: RawDive, { deviceName }: ExportOptions): string =>
  deviceName?.(record) || `${record.family} model ${record.model}`;

/** `2024-05-01T09:30:00+02:00`, with no offset if it is not known. */
export function isoStart(start: StartTime, timeZone: string | undefined): string {
  const { wallTime, utcOffset } = shownIn(start, timeZone);
  return wallTime + (utcOffset === undefined ? '' : offsetText(utcOffset));
}

/** Converts and rounds a value that may be absent. */
export function measure(
  digits: number,
  convert: (value: number) => number = (value) => value,
): (value: number | undefined) => number | undefined {
  const scale = 10 ** digits;
  return (value) => (value === undefined ? undefined : Math.round(convert(value) * scale) / scale);
}

export const thousandths = measure(3);
export const percent = measure(1, (fraction) => fraction * 100);

/** `ascent begin`, `bookmark 2` */
export const eventText = ({ type, name, value, phase, delay }: SampleEvent): string =>
  [type, name, value, phase, delay ? `after ${delay} s` : undefined].filter((part) => part !== undefined).join(' ');

/** The gas of a sample that switches to it. A dive's only gas needs no switch to be known from the start. */
export const gasSwitchAt = ({ gases }: Dive, { gas }: Sample, index: number): number | undefined =>
  gas ?? (index === 0 && gases.length === 1 ? 0 : undefined);

/** The mode of a sample that changes it. The dive's own holds from the start. */
export const modeChangeAt = (dive: Dive, { mode }: Sample, index: number): DiveMode | undefined =>
  mode ?? (index === 0 ? dive.mode : undefined);

export const pressureOf = ({ pressures }: Partial<Sample>, tank: number): number | undefined =>
  pressures?.filter((reading) => reading.tank === tank).pop()?.pressure;
