import { from, type ObservableInput } from 'rxjs';
import { DiveStreamError, type Dive, type ExportedDive, type Exporter } from '../../src/index.js';

const record = { family: 'petrel', model: 3, serial: 77, data: Uint8Array.of(1, 0xab) };

export const eventOf = (values: Partial<Dive>): ExportedDive => ({
  type: 'dive',
  record,
  dive: { gases: [], tanks: [], sensors: [], samples: [], ...values },
});

/** All that an exporter wrote, whether or not its source failed. */
export function textOf(events: ObservableInput<ExportedDive>, exporter: Exporter, onError?: (error) => void) {
  let [text, failure] = ['', undefined];
  from(events)
    .pipe(exporter)
    .subscribe({ next: (piece) => (text += piece), error: onError ?? ((error) => (failure = error)) });
  if (failure) throw failure;
  return text;
}

export const AWKWARD_TEXT = '=1+1;@A1,"<b>&\0\n\uFFFF\uD800';

export const unparsed: ExportedDive = {
  type: 'dive',
  record,
  error: new DiveStreamError('data-format', 'Too <short>'),
};

export const awkward = eventOf({
  tanks: [{ name: AWKWARD_TEXT }],
  samples: [{ time: 0, events: [{ type: 'unknown', name: AWKWARD_TEXT }] }],
  warnings: [AWKWARD_TEXT],
});

/** A device that logs only whether there is a stop, and has no date. */
export const sparse = eventOf({
  samples: [
    { time: 10, depth: 30, deco: { type: 'no-stop' } },
    { time: 20, deco: { type: 'deco-stop' } },
    { time: 30, deco: { type: 'deco-stop' } },
    { time: 40, deco: { type: 'deco-stop', depth: 3 } },
  ],
});

/** Every field, with tanks that are not in the order of their gases. */
export const rebreather = eventOf({
  start: { instant: '2024-07-01T09:30:00Z' },
  duration: 3725,
  maxDepth: 45.5,
  averageDepth: 20.25,
  surfaceTemperature: 25,
  minTemperature: -1.5,
  mode: 'closed-circuit',
  decoModel: { type: 'buhlmann', gradientFactors: { low: 30, high: 70 } },
  water: { type: 'salt', density: 1025 },
  surfacePressure: 1.013,
  location: { latitude: -8.5, longitude: 115.25 },
  gases: [
    { oxygen: 0.5, helium: 0 },
    { oxygen: 0.18, helium: 0.45, usage: 'diluent' },
  ],
  tanks: [
    { usage: 'oxygen', used: true },
    { gas: 1, volume: 3, workPressure: 232, beginPressure: 200, endPressure: 150, used: true },
  ],
  sensors: [{}, {}],
  samples: [
    { time: 0, depth: 0, gas: 1, deco: { type: 'no-stop', time: 5940 } },
    {
      time: 61.25,
      depth: 3.048,
      temperature: 10,
      pressures: [
        { tank: 0, pressure: 180 },
        { tank: 1, pressure: 190.5 },
      ],
      setpoint: 1.3,
      ppo2: 1.28,
      sensors: [{ sensor: 1, ppo2: 1.27 }],
      cns: 0.12,
      gradientFactor: 65,
      deco: { type: 'deco-stop', time: 120, depth: 6 },
      timeToSurface: 600,
      remainingBottomTime: 1800,
      heartRate: 90,
      bearing: 270,
      events: [
        { type: 'ascent', phase: 'begin', delay: 2 },
        { type: 'bookmark', value: 2 },
      ],
    },
    { time: 120, depth: 1, gas: 0, deco: { type: 'no-stop', time: 600 } },
  ],
});

/** A bailout and a return to the loop, with all that a device records besides its profile. */
export const bailout = eventOf({
  number: 942,
  start: { wallTime: '2024-07-01T09:30:00' },
  surfaceInterval: 82_020,
  surfaceTemperature: 25,
  mode: 'closed-circuit',
  location: { latitude: 27.813745, longitude: 33.920344 },
  exitLocation: { latitude: 27.813809, longitude: -33.920163 },
  beginCns: 0,
  endCns: 0.31,
  otu: 54,
  desaturationTime: 61_680,
  noFlyTime: 32_700,
  gasConsumption: 18,
  scrubber: { lifetime: 10_800, timeLeft: -330 },
  batteries: [
    { beginVoltage: 4.102, endVoltage: 4.07, beginCharge: 0.93, endCharge: 0.85 },
    { endVoltage: 3.9, state: 'critical' },
  ],
  firmware: '1.6.5',
  gases: [{ oxygen: 0.21, helium: 0, usage: 'diluent' }],
  tanks: [
    { name: 'T3', beginPressure: 100, used: false, battery: { state: 'low' } },
    { gas: 0, beginPressure: 200, used: true, battery: { endCharge: 0.9 } },
  ],
  sensors: [{}, {}, {}, {}],
  samples: [
    { time: 0, depth: 1 },
    {
      time: 60,
      depth: 20,
      mode: 'open-circuit',
      pressures: [{ tank: 1, pressure: 190 }],
      cells: [
        { sensor: 1, millivolts: 52.5 },
        { sensor: 3, millivolts: 49 },
      ],
      cns: 0.1,
      surfaceGradientFactor: 112,
      gasConsumption: 28.317,
      pressureConsumption: 1.5,
      scrubberTime: -60,
      batteryVoltage: 4.08,
      batteryCharge: 0.86,
      location: { latitude: 27.8138, longitude: 33.9202 },
      events: [{ type: 'ascent' }],
    },
    { time: 120, depth: 10 },
    { time: 180, depth: 1, mode: 'closed-circuit', bearing: 10, heartRate: 60 },
  ],
});
