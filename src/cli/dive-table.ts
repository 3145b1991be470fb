import { defer, EMPTY, filter, ignoreElements, of, tap } from 'rxjs';
import { mixName } from '../deco/index.js';
import {
  shownIn, UNITS, type Dive, type ExportedDive, type Exporter, type ExportOptions, type StartTime
} from '../index.js';
import { followedBy } from '../streams/index.js';
import { table } from './table.js';

const HEADINGS = ['#', 'Start', 'Duration', 'Max depth', 'Coldest', 'Mode', 'Gases', 'Samples'];

export const startText = (start: StartTime, timeZone: string | undefined): string =>
  shownIn(start, timeZone).wallTime.slice(0, 16).replace('T', ' ');

const coldest = ({ minTemperature, samples }: Dive): number =>
  minTemperature ?? samples.reduce((lowest, { temperature = Infinity }) => Math.min(lowest, temperature), Infinity);

function cells({ dive }: ExportedDive, { units = 'metric', timeZone }: ExportOptions): string[] {
  if (!dive) return ['cannot be parsed', ...HEADINGS.slice(2).map(() => '')];
  const [length, degrees] = units === 'metric' ? ['m', '°C'] : ['ft', '°F'];
  const shown = (value: number | undefined, convert: (value: number) => number, unit: string): string =>
    value === undefined || !Number.isFinite(value) ? '' : `${convert(value).toFixed(1).padStart(5)} ${unit}`;
  const { start, duration } = dive;
  return [
    start ? startText(start, timeZone) : '',
    duration === undefined
      ? ''
      : `${String(Math.floor(duration / 60)).padStart(3)}:${String(Math.floor(duration % 60)).padStart(2, '0')}`,
    shown(dive.maxDepth, UNITS[units].depth, length),
    shown(coldest(dive), UNITS[units].temperature, degrees),
    dive.mode ?? '',
    dive.gases
      .filter(({ used }) => used !== false)
      .map(mixName)
      .join(', '),
    String(dive.samples.length),
  ];
}

/** A line per dive, for people. It is written at the end, when the widths of its columns are known. */
export function toTable(options: ExportOptions): Exporter {
  return (events) =>
    defer(() => {
      const rows = [HEADINGS];
      const written = defer(() => (rows.length > 1 ? of(table(rows)) : EMPTY));
      return events.pipe(
        filter((event) => event.type === 'dive'),
        tap((event) => rows.push([String(rows.length), ...cells(event, options)])),
        ignoreElements(),
        followedBy(written),
      );
    });
}
