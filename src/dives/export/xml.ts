import { toHex } from '../../streams/bytes/bytes.js';
import type { DecoModel, Dive, Gas, Location, StartTime, Tank, Water } from '../dive.js';
import { minutesText, offsetText, shownIn } from '../time.js';
import { UNITS, type Units } from '../units.js';
import { MODE_NAMES } from './dctool-codes.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import { escaped } from './markup.js';
import { child, decimal, element, parent, percent } from './xml-lines.js';
import { sampleWriter } from './xml-samples.js';

function startText(start: StartTime | undefined, timeZone: string | undefined): string {
  if (!start) return '0000-00-00 00:00:00';
  const { wallTime, utcOffset } = shownIn(start, timeZone);
  return wallTime.replace('T', ' ') + (utcOffset === undefined ? '' : ` ${offsetText(utcOffset)}`);
}

const gasXml = ({ oxygen, helium, usage }: Gas): string =>
  parent(
    'gasmix',
    child('he', percent(helium)),
    child('o2', percent(oxygen)),
    child('n2', percent(1 - oxygen - helium)),
    child('usage', usage),
  );

function tankXml(tank: Tank, units: Units): string {
  const { gas, usage, sizeUnits, volume = 0, workPressure = 0, beginPressure, endPressure } = tank;
  // A tank that only the samples know of has nothing to put here.
  if ((gas ?? usage ?? sizeUnits ?? beginPressure ?? endPressure) === undefined) return '';
  return parent(
    'tank',
    child('gasmix', gas),
    child('usage', usage),
    child('type', sizeUnits),
    child('volume', sizeUnits && decimal(volume, 1, units.volume)),
    child('workpressure', sizeUnits && decimal(workPressure, 2, units.pressure)),
    child('beginpressure', decimal(beginPressure ?? 0, 2, units.pressure)),
    child('endpressure', decimal(endPressure ?? 0, 2, units.pressure)),
  );
}

const decoModelXml = ({ type, gradientFactors, conservatism }: DecoModel): string =>
  element('decomodel', type) +
  element('gf', gradientFactors && `${gradientFactors.low}/${gradientFactors.high}`) +
  element('conservatism', conservatism || undefined);

const waterXml = ({ type, density }: Water): string =>
  element('salinity', type, density ? ` density="${density.toFixed(1)}"` : '');

const locationXml = ({ latitude, longitude, altitude = 0 }: Location, units: Units): string =>
  parent(
    'location',
    child('latitude', latitude.toFixed(6)),
    child('longitude', longitude.toFixed(6)),
    child('altitude', decimal(altitude, 2, units.depth)),
  );

function summaryXml(dive: Dive, units: Units, timeZone: string | undefined): string {
  const temperature = (type: string, value: number | undefined): string =>
    element('temperature', decimal(value, 1, units.temperature), ` type="${type}"`);
  return [
    element('datetime', startText(dive.start, timeZone)),
    element('divetime', minutesText(Math.floor(dive.duration ?? 0))),
    element('maxdepth', decimal(dive.maxDepth ?? 0, 2, units.depth)),
    element('avgdepth', decimal(dive.averageDepth, 2, units.depth)),
    temperature('surface', dive.surfaceTemperature),
    temperature('minimum', dive.minTemperature),
    temperature('maximum', dive.maxTemperature),
    ...dive.gases.map(gasXml),
    ...dive.tanks.map((tank) => tankXml(tank, units)),
    element('divemode', dive.mode && MODE_NAMES[dive.mode]),
    dive.decoModel && decoModelXml(dive.decoModel),
    dive.water && waterXml(dive.water),
    element('atmospheric', decimal(dive.surfacePressure, 5, units.pressure)),
    dive.location && locationXml(dive.location, units),
  ].join('');
}

/** dctool's XML. A record that could not be parsed is written as its error and its bytes, so that it is not lost. */
export function toXml({ units: system = 'metric', timeZone }: ExportOptions = {}): Exporter {
  const units = UNITS[system];
  const sampleXml = sampleWriter(units);
  function* body({ record, dive, error }: ExportedDive, number: number): Generator<string> {
    yield `<dive>\n${element('number', number)}${element('size', record.data.length)}`;
    yield element('fingerprint', record.fingerprint && escaped(record.fingerprint));
    yield dive
      ? summaryXml(dive, units, timeZone)
      : element('error', escaped(error.message)) + element('data', toHex(record.data));
    for (const sample of dive?.samples ?? []) yield sampleXml(sample);
    yield '</dive>\n';
  }
  return exporter('<device>\n', body, '</device>\n');
}
