import type { Deco, Sample, SampleEvent } from '../dive.js';
import { minutesText } from '../time.js';
import type { Units } from '../units.js';
import { DECO_NAMES, EVENT_CODES, PHASE_FLAGS, VENDOR_CODES } from './dctool-codes.js';
import { child, decimal, percent } from './xml-lines.js';

/** More than the values of a channel in a long dive. */
const MOST_REMEMBERED = 20_000;

/** Profiles repeat their values, and to look a line up is several times faster than to format it. */
function remembered<Key, T>(make: (key: Key) => T): (key: Key) => T {
  const made = new Map<Key, T>();
  return (key) => {
    let result = made.get(key);
    if (result === undefined) {
      if (made.size >= MOST_REMEMBERED) made.clear();
      made.set(key, (result = make(key)));
    }
    return result;
  };
}

type Channel = (value: number | undefined) => string;

function channel(name: string, text: (value: number) => string | number | undefined, attributes = ''): Channel {
  // Joining makes one flat string of the pieces, which every later use would otherwise have to walk.
  const line = remembered((value: number) => Array.from(child(name, text(value), attributes)).join(''));
  return (value) => (value === undefined ? '' : line(value));
}

function eventXml({ type, delay = 0, phase, value = 0 }: SampleEvent): string {
  const [number, name] = EVENT_CODES[type];
  return child(
    'event',
    name,
    ` type="${number}" time="${delay}" flags="${phase ? PHASE_FLAGS[phase] : 0}" value="${value}"`,
  );
}

/** Gives a function that writes a dive's samples. */
export function sampleWriter(units: Units): (samples: Sample[]) => string {
  const twoDigits = (value: number): string => value.toFixed(2);
  const line = {
    time: channel('time', minutesText),
    depth: channel('depth', (value) => decimal(value, 2, units.depth)),
    temperature: channel('temperature', (value) => decimal(value, 2, units.temperature)),
    ppo2: channel('ppo2', twoDigits),
    sensor: remembered((sensor: number) => channel('ppo2', twoDigits, ` sensor="${sensor}"`)),
    setpoint: channel('setpoint', twoDigits),
    cns: channel('cns', percent),
    gas: channel('gasmix', String),
    timeToSurface: channel('tts', (value) => value || undefined),
    pressure: remembered((tank: number) =>
      channel('pressure', (value) => decimal(value, 2, units.pressure), ` tank="${tank}"`),
    ),
    remainingBottomTime: channel('rbt', (value) => Math.floor(value / 60)),
    heartRate: channel('heartbeat', String),
    bearing: channel('bearing', String),
  };
  const stopDepth = remembered((depth: number) => decimal(depth, 2, units.depth));
  const decoXml = (deco: Deco): string =>
    child(
      'deco',
      DECO_NAMES[deco.type],
      ` time="${deco.time ?? 0}" depth="${stopDepth(('depth' in deco && deco.depth) || 0)}"`,
    );

  const sampleXml = (sample: Sample): string => {
    const { vendor, sensors, deco, pressures, events } = sample;
    let xml = `<sample>\n${line.time(sample.time)}`;
    if (vendor)
      for (const { format, data } of vendor)
        xml += child('vendor', data, ` type="${VENDOR_CODES[format]}" size="${data.length / 2}"`);
    xml += line.depth(sample.depth) + line.temperature(sample.temperature) + line.ppo2(sample.ppo2);
    if (sensors) for (const { sensor, ppo2 } of sensors) xml += line.sensor(sensor)(ppo2);
    xml += line.setpoint(sample.setpoint) + line.cns(sample.cns) + line.gas(sample.gas);
    if (deco) xml += decoXml(deco);
    xml += line.timeToSurface(sample.timeToSurface);
    if (pressures) for (const { tank, pressure } of pressures) xml += line.pressure(tank)(pressure);
    xml +=
      line.remainingBottomTime(sample.remainingBottomTime) +
      line.heartRate(sample.heartRate) +
      line.bearing(sample.bearing);
    if (events) for (const event of events) xml += eventXml(event);
    return `${xml}</sample>\n`;
  };
  return (samples) => samples.reduce((xml, sample) => xml + sampleXml(sample), '');
}
