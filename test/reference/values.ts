import { toHex } from '../../src/streams/index.js';
import { Callbacks, check, copyFrom, declare, STATUS, viewOf } from './library.js';

const getDatetime = declare('int dc_parser_get_datetime(void *, void *)');
const getField = declare('int dc_parser_get_field(void *, int, uint, void *)');
const samplesForeach = declare('int dc_parser_samples_foreach(void *, void *, void *)');

// In the order of the enumerations in the reference's parser.h.
const FIELDS =
  'duration maxDepth averageDepth gasCount gas water surfacePressure surfaceTemperature minTemperature maxTemperature tankCount tank mode decoModel location'.split(
    ' ',
  );
const EVENTS =
  `unknown deco-stop remaining-bottom-time ascent ceiling workload transmitter violation bookmark surface safety-stop -
  voluntary-safety-stop mandatory-safety-stop deep-stop safety-stop-ceiling floor dive-time max-depth oxygen-limit ppo2 air-time rgbm - tissue-level`.split(
    /\s+/,
  );
const USAGES = [undefined, 'oxygen', 'diluent', 'sidemount'];
const MODES = ['freedive', 'gauge', 'open-circuit', 'closed-circuit', 'semi-closed'];
const DECO_MODELS = ['none', 'buhlmann', 'vpm', 'rgbm', 'dciem'];
const DECOS = ['no-stop', 'safety-stop', 'deco-stop', 'deep-stop'];
const VENDORS = ['', 'uwatec-aladin', 'uwatec-smart', 'oceanic-vtpro', 'oceanic-veo250', 'oceanic-atom2'];
const NONE = 0xffffffff;

const whole = (view: DataView, at = 0) => view.getUint32(at, true);
const real = (view: DataView, at = 0) => Number(view.getFloat64(at, true).toFixed(6));

function startOf(parser: bigint) {
  const values = new Int32Array(7);
  const status = getDatetime(parser, values);
  if (status === STATUS.unsupported) return undefined;
  check('the date', status);
  const [year, month, day, hour, minute, second] = Array.from(values, (value) => String(value).padStart(2, '0'));
  return {
    wallTime: `${year}-${month}-${day}T${hour}:${minute}:${second}`,
    utcOffset: values[6] === -(2 ** 31) ? undefined : values[6],
  };
}

const append = (sample, name: string, value: unknown) => (sample[name] ??= []).push(value);

const CHANNELS: ((sample, value: DataView) => unknown)[] = [
  (sample, value) => (sample.time = whole(value) / 1000),
  (sample, value) => (sample.depth = real(value)),
  (sample, value) => append(sample, 'pressures', { tank: whole(value), pressure: real(value, 8) }),
  (sample, value) => (sample.temperature = real(value)),
  (sample, value) =>
    append(sample, 'events', {
      type: EVENTS[whole(value)],
      delay: whole(value, 4) || undefined,
      phase: [undefined, 'begin', 'end'][whole(value, 8)],
      value: whole(value, 12) || undefined,
    }),
  (sample, value) => (sample.remainingBottomTime = whole(value) * 60),
  (sample, value) => (sample.heartRate = whole(value)),
  (sample, value) => (sample.bearing = whole(value)),
  (sample, value) =>
    append(sample, 'vendor', {
      format: VENDORS[whole(value)],
      data: toHex(copyFrom(value.getBigUint64(8, true), whole(value, 4))),
    }),
  (sample, value) => (sample.setpoint = real(value)),
  (sample, value) =>
    whole(value) === NONE
      ? (sample.ppo2 = real(value, 8))
      : append(sample, 'sensors', { sensor: whole(value), ppo2: real(value, 8) }),
  (sample, value) => (sample.cns = real(value)),
  (sample, value) => {
    sample.deco = {
      type: DECOS[whole(value)],
      time: whole(value, 4),
      depth: whole(value) === 0 ? undefined : real(value, 8),
    };
    sample.timeToSurface = whole(value, 16) || undefined;
  },
  (sample, value) => (sample.gas = whole(value)),
];

function samplesOf(parser: bigint) {
  const samples: object[] = [];
  using callbacks = new Callbacks();
  const onSample = callbacks.add('void', ['int', 'void *', 'void *'], (type, address) => {
    if (type === 0) samples.push({});
    CHANNELS[type](samples.at(-1), viewOf(address, 24));
  });
  check('the samples', samplesForeach(parser, onSample, null));
  return samples;
}

/** All that one of the reference's parsers tells, in the shape of a Dive. */
export function valuesOf(parser: bigint) {
  const field = <T>(name: string, read: (view: DataView) => T, index = 0) => {
    const result = new Uint8Array(64);
    const status = getField(parser, FIELDS.indexOf(name), index, result);
    if (status === STATUS.unsupported) return undefined;
    check(name, status);
    return read(new DataView(result.buffer));
  };
  const list = <T>(name: string, read: (view: DataView) => T) =>
    Array.from({ length: field(`${name}Count`, whole) ?? 0 }, (_, index) => field(name, read, index));
  const reals = [
    'maxDepth',
    'averageDepth',
    'surfacePressure',
    'surfaceTemperature',
    'minTemperature',
    'maxTemperature',
  ];

  return {
    start: startOf(parser),
    duration: field('duration', whole),
    ...Object.fromEntries(reals.map((name) => [name, field(name, real)])),
    mode: field('mode', (view) => MODES[whole(view)]),
    water: field('water', (view) => ({ type: whole(view) ? 'salt' : 'fresh', density: real(view, 8) || undefined })),
    location: field('location', (view) => ({
      latitude: real(view),
      longitude: real(view, 8),
      altitude: real(view, 16) || undefined,
    })),
    decoModel: field('decoModel', (view) => ({
      type: DECO_MODELS[whole(view)],
      conservatism: view.getInt32(4, true) || undefined,
      gradientFactors: whole(view, 8) ? { low: whole(view, 12), high: whole(view, 8) } : undefined,
    })),
    gases: list('gas', (view) => ({ helium: real(view), oxygen: real(view, 8), usage: USAGES[whole(view, 24)] })),
    tanks: list('tank', (view) => ({
      gas: whole(view) === NONE ? undefined : whole(view),
      sizeUnits: [undefined, 'metric', 'imperial'][whole(view, 4)],
      volume: real(view, 8) || undefined,
      workPressure: real(view, 16) || undefined,
      beginPressure: real(view, 24),
      endPressure: real(view, 32),
      usage: USAGES[whole(view, 40)],
    })),
    samples: samplesOf(parser),
  };
}
