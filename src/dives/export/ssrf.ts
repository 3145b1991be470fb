import type { Deco, Dive, DiveMode, Gas, Sample, SampleEvent, SampleEventType } from '../dive.js';
import { minutesText, shownIn } from '../time.js';
import { EVENT_CODES, PHASE_FLAGS } from './dctool-codes.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import { block, DECLARATION, empty, leaf, type Attributes } from './markup.js';
import { cylindersOf, type Cylinder } from './ssrf-cylinders.js';
import { extraDataXml } from './ssrf-extra-data.js';
import { identityOf } from './ssrf-identity.js';
import { deviceNameOf, diveOrStandIn, measure, percent, startAndNotes, thousandths } from './values.js';

const MODES: Partial<Record<DiveMode, string>> = {
  freedive: 'Freedive',
  'closed-circuit': 'CCR',
  'semi-closed': 'PSCR',
};

/** Subsurface numbers events as dctool does, and names them alike but for these. */
const EVENT_NAMES: Partial<Record<SampleEventType, string>> = {
  'deco-stop': 'deco stop',
  floor: 'below floor',
  ppo2: 'pO₂',
};

/** The reader turns 1900-01-01 into a year far ahead, and takes 1970-01-01 for no date. */
const UNKNOWN_DATE = '1970-01-02';
const BOOKMARK = 8;
const GAS_CHANGE = 25;
const FRESH_WATER = 1000;
/** The reader knows `pressure0` to `pressure4`, and `sensor1` to `sensor6`. */
const MAX_PRESSURES = 5;
const MAX_SENSORS = 6;

const quantity =
  (unit: string, round = thousandths) =>
  (value: number | undefined): string | undefined =>
    value === undefined ? undefined : `${round(value)}${unit}`;

const metres = quantity(' m');
const bar = quantity(' bar');
const celsius = quantity(' C');
const litres = quantity(' l');
const gramsPerLitre = quantity(' g/l');
const share = quantity('%', percent);
const wholeShare = quantity(
  '%',
  measure(0, (fraction) => fraction * 100),
);
const minutes = (seconds: number | undefined): string | undefined =>
  seconds === undefined ? undefined : `${minutesText(Math.floor(seconds))} min`;

const mixOf = (gas: Gas | undefined): Attributes => ({ o2: share(gas?.oxygen), he: share(gas?.helium || undefined) });

const cylinderXml = ({ tank, gas, use }: Cylinder): string =>
  empty('cylinder', {
    size: litres(tank?.volume),
    workpressure: bar(tank?.workPressure),
    // Subsurface shows a cylinder without a mix as air.
    description: gas ? tank?.name : `${tank?.name ?? 'Tank'} (gas not recorded)`,
    ...mixOf(gas),
    start: bar(tank?.beginPressure),
    end: bar(tank?.endPressure),
    use,
  });

function gasChangeXml(time: number, gas: number | undefined, cylinders: Cylinder[]): string {
  const cylinder = gas === undefined ? -1 : cylinders.findIndex(({ gasIndex }) => gasIndex === gas);
  if (cylinder < 0) return '';
  return empty('event', {
    time: minutes(time),
    type: GAS_CHANGE,
    name: 'gaschange',
    cylinder,
    ...mixOf(cylinders[cylinder]?.gas),
  });
}

/** The type is the one that Subsurface gives this event itself. */
const modeChangeXml = (time: number, mode: DiveMode | undefined): string =>
  mode
    ? empty('event', { time: minutes(time), type: BOOKMARK, name: 'modechange', divemode: MODES[mode] ?? 'OC' })
    : '';

function eventXml(time: number, { type, delay = 0, phase, value, name }: SampleEvent): string {
  const [number, usualName] = EVENT_CODES[type];
  return empty('event', {
    time: minutes(time + delay),
    type: number,
    flags: phase && PHASE_FLAGS[phase],
    value,
    // Subsurface acts on some names, so a device's own never stands alone.
    name: type === 'unknown' ? `unknown${name ? `: ${name}` : ''}` : (EVENT_NAMES[type] ?? usualName),
  });
}

function eventsXml({ samples }: Dive, cylinders: Cylinder[]): string[] {
  // Subsurface starts on the first cylinder, which need not hold the first gas.
  const needsFirstGas = samples[0]?.gas === undefined && cylinders[0]?.gasIndex !== 0;
  return [
    needsFirstGas ? gasChangeXml(0, 0, cylinders) : '',
    ...samples.flatMap(({ time, mode, gas, events = [] }) => [
      modeChangeXml(time, mode),
      gasChangeXml(time, gas, cylinders),
      ...events.map((event) => eventXml(time, event)),
    ]),
  ];
}

/** A value lasts until another is given, so what no longer holds is set to 0, which Subsurface reads as none. */
function decoOf(deco: Deco): Attributes {
  if (deco.type === 'no-stop')
    return { ndl: minutes(deco.time), in_deco: 0, stoptime: minutes(0), stopdepth: metres(0) };
  const isMandatory = deco.type !== 'safety-stop';
  return {
    ndl: isMandatory ? minutes(0) : undefined,
    in_deco: Number(isMandatory),
    stoptime: minutes(deco.time ?? 0),
    stopdepth: metres(deco.depth ?? 0),
  };
}

function sampleXml(sample: Sample, cylinders: Cylinder[]): string {
  const pressures = (sample.pressures ?? []).flatMap(({ tank, pressure }) => {
    const cylinder = cylinders.findIndex(({ tankIndex }) => tankIndex === tank);
    return cylinder >= 0 && cylinder < MAX_PRESSURES ? [[`pressure${cylinder}`, bar(pressure)] as const] : [];
  });
  const sensors = (sample.sensors ?? [])
    .filter(({ sensor }) => sensor < MAX_SENSORS)
    .map(({ sensor, ppo2 }) => [`sensor${sensor + 1}`, bar(ppo2)] as const);
  return empty('sample', {
    time: minutes(sample.time),
    depth: metres(sample.depth),
    temp: celsius(sample.temperature),
    ...Object.fromEntries(pressures),
    ...(sample.deco && decoOf(sample.deco)),
    tts: minutes(sample.timeToSurface),
    rbt: minutes(sample.remainingBottomTime),
    cns: wholeShare(sample.cns),
    ...Object.fromEntries(sensors),
    dc_supplied_ppo2: bar(sample.ppo2),
    po2: bar(sample.setpoint),
    heartbeat: sample.heartRate,
    bearing: sample.bearing,
  });
}

const omissions = ({ sensors }: Dive, cylinders: Cylinder[]): string[] => [
  ...(cylinders[MAX_PRESSURES]?.tank?.used ? [`Only ${MAX_PRESSURES} tanks have their pressures here`] : []),
  ...(sensors.length > MAX_SENSORS ? [`Only ${MAX_SENSORS} oxygen sensors have their readings here`] : []),
];

function diveXml(event: ExportedDive, options: ExportOptions): string {
  const dive = diveOrStandIn(event);
  const { location, water, mode } = dive;
  const [start, warnings] = startAndNotes(dive, UNKNOWN_DATE);
  const { wallTime, utcOffset } = shownIn(start, options.timeZone);
  const [date, time] = wallTime.split('T');
  const cylinders = cylindersOf(dive);
  const notes = [...warnings, ...omissions(dive, cylinders)];
  const { serial, deviceid, diveid } = identityOf(event.record);
  const computer = {
    model: deviceNameOf(event.record, options),
    deviceid,
    diveid,
    dctype: mode && MODES[mode],
    no_o2sensors: Math.min(dive.sensors.length, MAX_SENSORS) || undefined,
  };
  const readings = [
    empty('depth', { max: metres(dive.maxDepth), mean: metres(dive.averageDepth) }),
    empty('temperature', { air: celsius(dive.surfaceTemperature), water: celsius(dive.minTemperature) }),
    empty('surface', { pressure: bar(dive.surfacePressure) }),
    empty('water', { salinity: gramsPerLitre(water?.density ?? (water?.type === 'fresh' ? FRESH_WATER : undefined)) }),
    leaf('surfacetime', minutes(dive.surfaceInterval)),
    ...extraDataXml(event, dive, cylinders, serial, utcOffset),
    ...eventsXml(dive, cylinders),
    ...dive.samples.map((sample) => sampleXml(sample, cylinders)),
  ];
  return block(
    'dive',
    [
      // The list of sites would have to come before the first dive. Subsurface makes a site of this.
      empty('location', { gps: location && `${location.latitude.toFixed(6)} ${location.longitude.toFixed(6)}` }),
      leaf('notes', notes.join(' | ') || undefined),
      ...cylinders.map(cylinderXml),
      block('divecomputer', readings, computer) || empty('divecomputer', computer),
    ],
    { date, time, duration: minutes(dive.duration) },
  );
}

/** Subsurface's XML, always metric. A record that could not be parsed is an empty dive with its error and bytes as notes. */
export function toSsrf(options: ExportOptions = {}): Exporter {
  return exporter(
    `${DECLARATION}<divelog program="divestream" version="3">\n<dives>\n`,
    (event) => [diveXml(event, options), '\n'],
    '</dives>\n</divelog>\n',
  );
}
