import { toHex } from '../../streams/bytes.js';
import type { DecoModel, Dive, Gas, Location, Sample, StartTime, Tank, Water } from '../dive.js';
import { minutesText, offsetText, shownIn } from '../time.js';
import { UNITS, type Units } from '../units.js';
import { DECO_NAMES, EVENT_CODES, MODE_NAMES, PHASE_FLAGS, VENDOR_CODES } from './dctool-codes.js';
import { exporter, type ExportedDive, type Exporter, type ExportOptions } from './document.js';
import { escaped } from './markup.js';

/** An element on a line of its own, or nothing if there is no value. */
const element = (name: string, value: string | number | undefined, attributes = ''): string =>
  value === undefined ? '' : `<${name}${attributes}>${value}</${name}>\n`;

const child = (name: string, value: string | number | undefined, attributes = ''): string =>
  value === undefined ? '' : `   <${name}${attributes}>${value}</${name}>\n`;

const parent = (name: string, ...children: string[]): string => `<${name}>\n${children.join('')}</${name}>\n`;

const decimal = (value: number | undefined, digits: number, convert: (value: number) => number): string | undefined =>
  value === undefined ? undefined : convert(value).toFixed(digits);

const percent = (fraction: number): string => (Math.abs(fraction * 100) < 0.05 ? '0.0' : (fraction * 100).toFixed(1));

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

function sampleXml(sample: Sample, units: Units): string {
  const { deco, cns, remainingBottomTime } = sample;
  let xml = `<sample>\n${child('time', minutesText(sample.time))}`;
  for (const { format, data } of sample.vendor ?? []) {
    xml += child('vendor', data, ` type="${VENDOR_CODES[format]}" size="${data.length / 2}"`);
  }
  xml += child('depth', decimal(sample.depth, 2, units.depth));
  xml += child('temperature', decimal(sample.temperature, 2, units.temperature));
  xml += child('ppo2', sample.ppo2?.toFixed(2));
  for (const { sensor, ppo2 } of sample.sensors ?? []) xml += child('ppo2', ppo2.toFixed(2), ` sensor="${sensor}"`);
  xml += child('setpoint', sample.setpoint?.toFixed(2));
  if (cns !== undefined) xml += child('cns', percent(cns));
  xml += child('gasmix', sample.gas);
  if (deco) {
    const depth = decimal(('depth' in deco ? deco.depth : 0) ?? 0, 2, units.depth);
    xml += child('deco', DECO_NAMES[deco.type], ` time="${deco.time ?? 0}" depth="${depth}"`);
  }
  xml += child('tts', sample.timeToSurface || undefined);
  for (const { tank, pressure } of sample.pressures ?? []) {
    xml += child('pressure', decimal(pressure, 2, units.pressure), ` tank="${tank}"`);
  }
  if (remainingBottomTime !== undefined) xml += child('rbt', Math.floor(remainingBottomTime / 60));
  xml += child('heartbeat', sample.heartRate);
  xml += child('bearing', sample.bearing);
  for (const { type, delay = 0, phase, value = 0 } of sample.events ?? []) {
    const [number, name] = EVENT_CODES[type];
    xml += child(
      'event',
      name,
      ` type="${number}" time="${delay}" flags="${phase ? PHASE_FLAGS[phase] : 0}" value="${value}"`,
    );
  }
  return `${xml}</sample>\n`;
}

function diveXml(dive: Dive, options: ExportOptions): string {
  const units = UNITS[options.units ?? 'metric'];
  const temperature = (type: string, value: number | undefined): string =>
    element('temperature', decimal(value, 1, units.temperature), ` type="${type}"`);
  return [
    element('datetime', startText(dive.start, options.timeZone)),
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
    ...dive.samples.map((sample) => sampleXml(sample, units)),
  ].join('');
}

/** dctool's XML. A record that could not be parsed is written as its error and its bytes, so that it is not lost. */
export function toXml(options: ExportOptions = {}): Exporter {
  const body = ({ record, dive, error }: ExportedDive, number: number): string =>
    parent(
      'dive',
      element('number', number),
      element('size', record.data.length),
      element('fingerprint', record.fingerprint && escaped(record.fingerprint)),
      dive ? diveXml(dive, options) : element('error', escaped(error.message)) + element('data', toHex(record.data)),
    );
  return exporter('<device>\n', body, '</device>\n');
}
