import type { Deco, Sample, SampleEvent } from '../dive.js';
import { minutesText } from '../time.js';
import type { Units } from '../units.js';
import { DECO_NAMES, EVENT_CODES, PHASE_FLAGS, VENDOR_CODES } from './dctool-codes.js';
import { child, percent } from './xml-lines.js';

const SLOTS = 4096;
/** Odd, so that whole numbers spread over all slots, and large enough to part hundredths. */
const SPREAD = 101;

/** The text for a value, or none if it is absent. */
type Writer = (value: number | undefined) => string;

/**
 * Profiles repeat their values, and to look a text up is several times faster than to format it. A Map is slow on
 * fractions. Joining gives one flat string, where the pieces of a template would be walked again at each use.
 */
function remembered(before: string, text: (value: number) => string | number, after: string): Writer {
  const values = new Float64Array(SLOTS).fill(NaN);
  const texts = Array<string>(SLOTS).fill('');
  return (value) => {
    if (value === undefined) return '';
    const slot = (value * SPREAD) & (SLOTS - 1);
    if (values[slot] !== value) {
      values[slot] = value;
      texts[slot] = [before, text(value), after].join('');
    }
    return texts[slot]!;
  };
}

const channel = (name: string, text: (value: number) => string | number = String, attributes = ''): Writer =>
  remembered(`   <${name}${attributes}>`, text, `</${name}>\n`);

/** One for each tank or sensor. */
function numbered(make: (index: number) => Writer): (index: number) => Writer {
  const writers: Writer[] = [];
  return (index) => (writers[index] ??= make(index));
}

function eventXml({ type, delay = 0, phase, value = 0 }: SampleEvent): string {
  const [number, name] = EVENT_CODES[type];
  return child(
    'event',
    name,
    ` type="${number}" time="${delay}" flags="${phase ? PHASE_FLAGS[phase] : 0}" value="${value}"`,
  );
}

/** Gives a function that writes one sample. */
export function sampleWriter(units: Units): (sample: Sample) => string {
  const hundredths =
    (convert: (value: number) => number = Number) =>
    (value: number): string =>
      convert(value).toFixed(2);
  const line = {
    opening: remembered('<sample>\n   <time>', minutesText, '</time>\n'),
    depth: channel('depth', hundredths(units.depth)),
    temperature: channel('temperature', hundredths(units.temperature)),
    ppo2: channel('ppo2', hundredths()),
    sensor: numbered((sensor) => channel('ppo2', hundredths(), ` sensor="${sensor}"`)),
    setpoint: channel('setpoint', hundredths()),
    cns: channel('cns', percent),
    gas: channel('gasmix'),
    timeToSurface: channel('tts'),
    pressure: numbered((tank) => channel('pressure', hundredths(units.pressure), ` tank="${tank}"`)),
    remainingBottomTime: channel('rbt', (seconds) => Math.floor(seconds / 60)),
    heartRate: channel('heartbeat'),
    bearing: channel('bearing'),
  };
  const decoTime = remembered('   <deco time="', String, '" depth="');
  const decoDepth: Partial<Record<Deco['type'], Writer>> = {};
  const decoXml = (deco: Deco): string => {
    const depth = (decoDepth[deco.type] ??= remembered(
      '',
      hundredths(units.depth),
      `">${DECO_NAMES[deco.type]}</deco>\n`,
    ));
    return decoTime(deco.time ?? 0) + depth(deco.type === 'no-stop' ? 0 : (deco.depth ?? 0));
  };

  return (sample) => {
    const { vendor, sensors, deco, pressures, events } = sample;
    let xml = line.opening(sample.time);
    if (vendor)
      for (const { format, data } of vendor)
        xml += child('vendor', data, ` type="${VENDOR_CODES[format]}" size="${data.length / 2}"`);
    xml += line.depth(sample.depth) + line.temperature(sample.temperature) + line.ppo2(sample.ppo2);
    if (sensors) for (const { sensor, ppo2 } of sensors) xml += line.sensor(sensor)(ppo2);
    xml += line.setpoint(sample.setpoint) + line.cns(sample.cns) + line.gas(sample.gas);
    if (deco) xml += decoXml(deco);
    xml += line.timeToSurface(sample.timeToSurface || undefined);
    if (pressures) for (const { tank, pressure } of pressures) xml += line.pressure(tank)(pressure);
    xml +=
      line.remainingBottomTime(sample.remainingBottomTime) +
      line.heartRate(sample.heartRate) +
      line.bearing(sample.bearing);
    if (events) for (const event of events) xml += eventXml(event);
    return `${xml}</sample>\n`;
  };
}
