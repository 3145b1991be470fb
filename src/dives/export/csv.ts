import type { Dive, Gas, Sample } from '../dive.js';
import { UNITS, type UnitSystem } from '../units.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import {
  diveOrStandIn, eventText, gasSwitchAt, isoStart, measure, percent, pressureOf, thousandths
} from './values.js';

type Cell = string | number | undefined;

interface Row extends Partial<Sample> {
  dive: Dive;
  number: number;
  start: string | undefined;
  breathed?: Gas;
  notes?: string[];
}

type Column = [heading: string, cell: (row: Row) => Cell];

const UNIT_NAMES = {
  metric: { length: 'm', degrees: 'c', force: 'bar' },
  imperial: { length: 'ft', degrees: 'f', force: 'psi' },
};

// The header is written before any dive is known, so further tanks and sensors share a cell.
const TANKS = [0, 1, 2, 3];
const SENSORS = [0, 1, 2];

const coordinate = measure(6);

function columnsIn(system: UnitSystem): Column[] {
  const { length, degrees, force } = UNIT_NAMES[system];
  const depth = measure(3, UNITS[system].depth);
  const temperature = measure(2, UNITS[system].temperature);
  const pressure = measure(2, UNITS[system].pressure);
  return [
    ['dive', (row) => row.number],
    ['start', (row) => row.start],
    ['time_s', (row) => thousandths(row.time)],
    [`depth_${length}`, (row) => depth(row.depth)],
    [`temperature_${degrees}`, (row) => temperature(row.temperature)],
    ['oxygen_percent', (row) => percent(row.breathed?.oxygen)],
    ['helium_percent', (row) => percent(row.breathed?.helium)],
    ...TANKS.map((tank): Column => [`tank${tank + 1}_${force}`, (row) => pressure(pressureOf(row, tank))]),
    [
      `other_tanks_${force}`,
      (row) =>
        row.pressures
          ?.filter(({ tank }) => tank >= TANKS.length)
          .map((reading) => `tank${reading.tank + 1}=${pressure(reading.pressure)}`)
          .join(' '),
    ],
    ['setpoint_bar', (row) => thousandths(row.setpoint)],
    ['ppo2_bar', (row) => thousandths(row.ppo2)],
    ...SENSORS.map((index): Column => [
      `sensor${index + 1}_bar`,
      (row) => thousandths(row.sensors?.filter(({ sensor }) => sensor === index).pop()?.ppo2),
    ]),
    [
      'other_sensors_bar',
      (row) =>
        row.sensors
          ?.filter(({ sensor }) => sensor >= SENSORS.length)
          .map(({ sensor, ppo2 }) => `sensor${sensor + 1}=${thousandths(ppo2)}`)
          .join(' '),
    ],
    ['cns_percent', (row) => percent(row.cns)],
    ['gf99_percent', (row) => thousandths(row.gradientFactor)],
    ['deco', (row) => row.deco?.type],
    ['deco_time_s', (row) => thousandths(row.deco?.time)],
    [`deco_depth_${length}`, ({ deco }) => (deco?.type === 'no-stop' ? undefined : depth(deco?.depth))],
    ['time_to_surface_s', (row) => thousandths(row.timeToSurface)],
    ['remaining_bottom_time_s', (row) => thousandths(row.remainingBottomTime)],
    ['heart_rate_bpm', (row) => row.heartRate],
    ['bearing_deg', (row) => row.bearing],
    ['events', (row) => row.events?.map(eventText).join(' | ')],
    ['mode', (row) => row.dive.mode],
    ['latitude', (row) => coordinate(row.dive.location?.latitude)],
    ['longitude', (row) => coordinate(row.dive.location?.longitude)],
    ['notes', (row) => row.notes?.join(' | ')],
  ];
}

function cellText(cell: Cell = ''): string {
  if (typeof cell === 'number' || cell === '') return String(cell);
  // A spreadsheet runs a cell that begins like a formula. In some languages it begins a new cell at each semicolon.
  const text = cell.replace(/[^ -~\xa0-\uffff]/g, ' ').replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const line = (cells: Cell[]): string => `${cells.map(cellText).join(',')}\r\n`;

function rowsOf(dive: Dive, number: number, timeZone: string | undefined): Row[] {
  const start = dive.start && isoStart(dive.start, timeZone);
  if (dive.samples.length === 0) return [{ dive, number, start, notes: dive.warnings ?? ['The dive has no samples'] }];
  let breathed: Gas | undefined;
  return dive.samples.map((sample, index) => {
    const gas = gasSwitchAt(dive, sample, index);
    if (gas !== undefined) breathed = dive.gases[gas];
    return { dive, number, start, breathed, notes: index === 0 ? dive.warnings : undefined, ...sample };
  });
}

/** A header and a row per sample. A dive without samples, or a record that could not be parsed, is one row with a note. */
export function toCsv({ units = 'metric', timeZone }: ExportOptions = {}): Exporter {
  const columns = columnsIn(units);
  const body = (event: ExportedDive, number: number): string[] =>
    rowsOf(diveOrStandIn(event), number, timeZone).map((row) => line(columns.map(([, cell]) => cell(row))));
  return exporter(line(columns.map(([heading]) => heading)), body, '');
}
