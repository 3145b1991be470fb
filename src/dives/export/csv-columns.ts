import type { Battery, Dive, DiveMode, Gas, Sample } from '../dive.js';
import { UNITS, type UnitSystem } from '../units.js';
import { eventText, measure, percent, pressureOf, thousandths } from './values.js';

export type Cell = string | number | undefined;

export interface Row extends Partial<Sample> {
  dive: Dive;
  number: number;
  start: string | undefined;
  breathed?: Gas;
  currentMode?: DiveMode;
  /** The dive, on its first row. */
  summary?: Dive;
  notes?: string[];
}

type Column<Source = Row> = [heading: string, cell: (source: Source) => Cell];

const UNIT_NAMES = {
  metric: { length: 'm', degrees: 'c', force: 'bar', capacity: 'l' },
  imperial: { length: 'ft', degrees: 'f', force: 'psi', capacity: 'cuft' },
};

// The header is written before any dive is known, so further tanks and sensors share a cell.
const TANKS = [0, 1, 2, 3];
const SENSORS = [0, 1, 2];

const coordinate = measure(6);

function profileColumns(system: UnitSystem): Column[] {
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

function readingColumns(system: UnitSystem): Column[] {
  const { force, capacity } = UNIT_NAMES[system];
  const pressure = measure(2, UNITS[system].pressure);
  const volume = measure(3, UNITS[system].volume);
  return [
    ['current_mode', (row) => row.currentMode],
    ['surface_gf_percent', (row) => thousandths(row.surfaceGradientFactor)],
    ...SENSORS.map((index): Column => [
      `sensor${index + 1}_mv`,
      (row) => thousandths(row.cells?.filter(({ sensor }) => sensor === index).pop()?.millivolts),
    ]),
    [
      'other_sensors_mv',
      (row) =>
        row.cells
          ?.filter(({ sensor }) => sensor >= SENSORS.length)
          .map(({ sensor, millivolts }) => `sensor${sensor + 1}=${thousandths(millivolts)}`)
          .join(' '),
    ],
    [`consumption_${capacity}_per_min`, (row) => volume(row.gasConsumption)],
    [`consumption_${force}_per_min`, (row) => pressure(row.pressureConsumption)],
    ['scrubber_time_s', (row) => thousandths(row.scrubberTime)],
    ['battery_v', (row) => thousandths(row.batteryVoltage)],
    ['battery_percent', (row) => percent(row.batteryCharge)],
    ['fix_latitude', (row) => coordinate(row.location?.latitude)],
    ['fix_longitude', (row) => coordinate(row.location?.longitude)],
  ];
}

const BATTERY_VALUES: [name: string, value: (battery: Battery) => Cell][] = [
  ['begin_v', (battery) => thousandths(battery.beginVoltage)],
  ['end_v', (battery) => thousandths(battery.endVoltage)],
  ['begin_percent', (battery) => percent(battery.beginCharge)],
  ['end_percent', (battery) => percent(battery.endCharge)],
  ['state', (battery) => battery.state],
];

/** `battery2_end_v=3.9 tank1_state=low` */
function otherBatteries({ batteries = [], tanks }: Dive): string {
  const valuesOf = (owner: string, battery: Battery = {}): string[] =>
    BATTERY_VALUES.flatMap(([name, value]) =>
      value(battery) === undefined ? [] : `${owner}_${name}=${value(battery)}`,
    );
  return [
    ...batteries.slice(1).flatMap((battery, index) => valuesOf(`battery${index + 2}`, battery)),
    ...tanks.flatMap(({ battery }, index) => valuesOf(`tank${index + 1}`, battery)),
  ].join(' ');
}

function summaryColumns(system: UnitSystem): Column[] {
  const volume = measure(3, UNITS[system].volume);
  const columns: Column<Dive>[] = [
    ['device_dive_number', (dive) => dive.number],
    ['surface_interval_s', (dive) => thousandths(dive.surfaceInterval)],
    ['exit_latitude', (dive) => coordinate(dive.exitLocation?.latitude)],
    ['exit_longitude', (dive) => coordinate(dive.exitLocation?.longitude)],
    ['begin_cns_percent', (dive) => percent(dive.beginCns)],
    ['end_cns_percent', (dive) => percent(dive.endCns)],
    ['otu', (dive) => thousandths(dive.otu)],
    ['desaturation_time_s', (dive) => thousandths(dive.desaturationTime)],
    ['no_fly_time_s', (dive) => thousandths(dive.noFlyTime)],
    [`mean_consumption_${UNIT_NAMES[system].capacity}_per_min`, (dive) => volume(dive.gasConsumption)],
    ['scrubber_lifetime_s', (dive) => thousandths(dive.scrubber?.lifetime)],
    ['scrubber_left_s', (dive) => thousandths(dive.scrubber?.timeLeft)],
    ...BATTERY_VALUES.map(([name, value]): Column<Dive> => [
      `battery_${name}`,
      (dive) => value(dive.batteries?.[0] ?? {}),
    ]),
    ['other_batteries', otherBatteries],
    ['firmware', (dive) => dive.firmware],
  ];
  return columns.map(([heading, cell]) => [heading, ({ summary }) => summary && cell(summary)]);
}

/** A new column goes last, since readers may count them. */
export const columnsIn = (system: UnitSystem): Column[] => [
  ...profileColumns(system),
  ...readingColumns(system),
  ...summaryColumns(system),
];
