import { defer } from 'rxjs';
import { lastOf } from '../../streams/bytes/last-of.js';
import { VERSION } from '../../version.js';
import type { Deco, Dive, DiveMode, Sample, SampleEvent, SampleEventType, Tank } from '../dive.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import { block, DECLARATION, empty, inline, leaf } from './markup.js';
import { tankGases } from './tank-gases.js';
import { cubicMetres, Definitions, kelvin, pascals } from './uddf-definitions.js';
import {
  deviceNameOf, diveOrStandIn, eventText, gasSwitchAt, isoStart, measure, modeChangeAt, percent, pressureOf,
  startAndNotes, thousandths
} from './values.js';

const MODES: Partial<Record<DiveMode, string>> = {
  freedive: 'apnoe',
  'open-circuit': 'opencircuit',
  'closed-circuit': 'closedcircuit',
  'semi-closed': 'semiclosedcircuit',
};

const ALARMS: Partial<Record<SampleEventType, string>> = {
  ascent: 'ascent',
  workload: 'breath',
  'deco-stop': 'deco',
  ceiling: 'error',
  violation: 'error',
  transmitter: 'link',
  'remaining-bottom-time': 'rbt',
  surface: 'surface',
};

const UNKNOWN_DATE = '1900-01-01';

const fromPercent = measure(4, (value) => value / 100);
const perSecond = measure(4, (perMinute) => perMinute / 60);
const cubicMetresPerSecond = measure(9, (litresPerMinute) => litresPerMinute / 60_000);

/** The ids of a dive's computer, and of its gases, tanks and sensors by index. */
type Ids = Record<'gases' | 'tanks' | 'sensors', string[]> & { computer: string };

const link = (name: string, ids: string[], index: number | undefined): string =>
  index === undefined ? '' : empty(name, { ref: ids[index] });

const alarmOf = ({ type, phase }: SampleEvent): string | undefined => (phase === 'end' ? undefined : ALARMS[type]);

/** The schema has no stop without a depth, so the start of one is told as an event. */
function eventsAt({ events = [], deco }: Sample, previous: Sample | undefined): SampleEvent[] {
  const isBareStop = deco && deco.type !== 'no-stop' && deco.depth === undefined;
  return isBareStop && previous?.deco?.type !== deco.type ? [...events, { type: deco.type }] : events;
}

const stopXml = (deco: Deco | undefined): string =>
  !deco || deco.type === 'no-stop' || deco.depth === undefined
    ? ''
    : empty('decostop', {
        kind: deco.type === 'deco-stop' ? 'mandatory' : 'safety',
        decodepth: thousandths(deco.depth),
        duration: thousandths(deco.time ?? 0),
      });

type Totals = Pick<Sample, 'cns' | 'batteryCharge'> & Pick<Dive, 'otu'>;

/** UDDF has these only in waypoints, so what a dive tells of its beginning and end goes to the first and the last. */
function totalsAt({ samples, batteries, beginCns, endCns, otu }: Dive, index: number): Totals | undefined {
  if (index === samples.length - 1) return { cns: endCns, batteryCharge: batteries?.[0]?.endCharge, otu };
  return index === 0 ? { cns: beginCns, batteryCharge: batteries?.[0]?.beginCharge } : undefined;
}

function waypointXml(dive: Dive, sample: Sample, index: number, ids: Ids): string {
  const { deco, pressures = [], sensors = [] } = sample;
  const events = eventsAt(sample, dive.samples[index - 1]);
  const marks = events.filter((event) => !alarmOf(event)).map(eventText);
  const totals = totalsAt(dive, index);
  const mode = modeChangeAt(dive, sample, index);
  return inline('waypoint', [
    ...events.map((event) => leaf('alarm', alarmOf(event))),
    leaf('batterychargecondition', thousandths(sample.batteryCharge ?? totals?.batteryCharge), {
      deviceref: ids.computer,
    }),
    leaf('cns', percent(sample.cns ?? totals?.cns)),
    stopXml(deco),
    leaf('calculatedpo2', pascals(sample.ppo2)),
    leaf('depth', thousandths(sample.depth)),
    leaf('divetime', thousandths(sample.time)),
    leaf('heading', sample.bearing),
    leaf('otu', thousandths(totals?.otu)),
    leaf('pulserate', perSecond(sample.heartRate)),
    leaf('remainingbottomtime', sample.remainingBottomTime),
    leaf('setmarker', marks.join(' | ') || undefined),
    leaf('setpo2', pascals(sample.setpoint), { setby: 'computer' }),
    link('switchmix', ids.gases, gasSwitchAt(dive, sample, index)),
    ...pressures.map(({ tank, pressure }) => leaf('tankpressure', pascals(pressure), { ref: ids.tanks[tank] })),
    leaf('temperature', kelvin(sample.temperature)),
    mode ? empty('divemode', { type: MODES[mode] }) : '',
    leaf('gradientfactor', fromPercent(sample.gradientFactor)),
    ...sensors.map(({ sensor, ppo2 }) => leaf('measuredpo2', pascals(ppo2), { ref: ids.sensors[sensor] })),
    leaf('nodecotime', deco?.type === 'no-stop' ? deco.time : undefined),
  ]);
}

/** UDDF has a consumption for each tank, so a dive's mean has a place only if one tank can have given it. */
function consumptionFrom(tank: Tank, { tanks, gasConsumption }: Dive): number | undefined {
  const inUse = tanks.filter(({ used }) => used !== false);
  return inUse.length === 1 && inUse[0] === tank ? gasConsumption : undefined;
}

function tankXml(dive: Dive, tank: Tank, index: number, gas: number | undefined, ids: Ids): string {
  const pressures = dive.samples.flatMap((sample) => pressureOf(sample, index) ?? []);
  const begin = tank.beginPressure ?? pressures[0];
  // The schema demands this pressure. A tank without it is still among the dive's equipment.
  if (begin === undefined) return '';
  return inline('tankdata', [
    link('link', ids.gases, gas),
    link('link', ids.tanks, index),
    leaf('tankvolume', cubicMetres(tank.volume)),
    leaf('tankpressurebegin', pascals(begin)),
    leaf('tankpressureend', pascals(tank.endPressure ?? lastOf(pressures))),
    leaf('breathingconsumptionvolume', cubicMetresPerSecond(consumptionFrom(tank, dive))),
  ]);
}

function summaryXml(dive: Dive, notes: string[]): string {
  const deepest = dive.maxDepth ?? dive.samples.reduce((most, { depth = 0 }) => Math.max(most, depth), 0);
  return block('informationafterdive', [
    leaf('greatestdepth', thousandths(deepest)),
    leaf('averagedepth', thousandths(dive.averageDepth)),
    leaf('diveduration', thousandths(dive.duration ?? lastOf(dive.samples)?.time ?? 0)),
    leaf('lowesttemperature', kelvin(dive.minTemperature)),
    leaf('desaturationtime', thousandths(dive.desaturationTime)),
    leaf('noflighttime', thousandths(dive.noFlyTime)),
    block(
      'notes',
      notes.map((note) => leaf('para', note)),
    ),
  ]);
}

const intervalXml = (seconds: number | undefined): string =>
  seconds === undefined ? '' : inline('surfaceintervalbeforedive', [leaf('passedtime', Math.round(seconds))]);

function diveXml(event: ExportedDive, id: string, definitions: Definitions, options: ExportOptions): string {
  const dive = diveOrStandIn(event);
  const [start, notes] = startAndNotes(dive, UNKNOWN_DATE);
  const ids: Ids = {
    gases: dive.gases.map((gas) => definitions.mix(gas)),
    tanks: dive.tanks.map((tank, index) => definitions.tank(tank, index)),
    sensors: dive.sensors.map((_, index) => definitions.sensor(index)),
    computer: definitions.computer(deviceNameOf(event.record, options), event.record.serial),
  };
  const links = (refs: (string | undefined)[]): string[] => [...new Set(refs)].map((ref) => empty('link', { ref }));
  return block(
    'dive',
    [
      block('informationbeforedive', [
        ...links([dive.location && definitions.site(dive.location), ...ids.gases]),
        // `divenumber` is the diver's own count. The schema has no dive 0.
        leaf('internaldivenumber', dive.number || undefined),
        leaf('datetime', isoStart(start, options.timeZone)),
        leaf('airtemperature', kelvin(dive.surfaceTemperature)),
        intervalXml(dive.surfaceInterval),
        inline('equipmentused', links([ids.computer, ...ids.tanks])),
        leaf('surfacepressure', pascals(dive.surfacePressure)),
      ]),
      ...tankGases(dive).map((gas, index) => tankXml(dive, dive.tanks[index]!, index, gas, ids)),
      block(
        'samples',
        dive.samples.map((sample, index) => waypointXml(dive, sample, index, ids)),
      ),
      summaryXml(dive, notes),
    ],
    { id },
  );
}

/**
 * UDDF 3.2.3, in SI units. Gases, sites and equipment follow the dives, as the schema allows, so that no dive is held back.
 * A record that could not be parsed is an empty dive with its error and bytes as notes.
 */
export function toUddf(options: ExportOptions = {}): Exporter {
  const generator = inline('generator', [
    leaf('name', 'divestream'),
    leaf('type', 'converter'),
    leaf('version', VERSION),
  ]);
  const head = `${DECLARATION}<uddf xmlns="http://www.streit.cc/uddf/3.2/" version="3.2.3">\n${generator}\n`;
  return (events) =>
    defer(() => {
      const definitions = new Definitions();
      // The schema forbids a `profiledata` without dives.
      let hasDives = false;
      const body = (event: ExportedDive, number: number): string[] => {
        const dive = diveXml(event, `dive${number}`, definitions, options);
        hasDives = true;
        return [
          number === 1 ? '<profiledata>\n' : '',
          block('repetitiongroup', [dive], { id: `group${number}` }),
          '\n',
        ];
      };
      const tail = (): string =>
        [...(hasDives ? ['</profiledata>'] : []), ...definitions.sections(), '</uddf>\n'].join('\n');
      return events.pipe(exporter(head, body, tail));
    });
}
