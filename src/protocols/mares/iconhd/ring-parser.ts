import {
  addPressure, bitsOf, field, flag, formatError, gasOf, hundredths, readFields, section, tenths, u16le, u32le, u8,
  type Dive, type DiveMode, type Draft, type Gas, type Tank, type Water
} from '../../../driver/index.js';
import {
  apneaSamplesPerSecond, diveSize, LENGTH_SIZE, MODE, PRESSURE_BLOCK, shapeOf, type RingFormat, type Shape
} from './ring-formats.js';
import { leading, ringStart, tanksOf, timeUnderWater } from './header-values.js';

const MODES: DiveMode[] = ['open-circuit', 'gauge', 'open-circuit', 'freedive'];
const SETTINGS = { freshWater: 0x0010, metric: 0x0100, interval: 0x0c00, apneaSalinity: 0x003f };
const INTERVALS = [1, 5, 10, 20];
const SLOTS = [0, 1, 2];

const GAS = { oxygen: field(0), isOff: flag(1, 0x80) };
const TANK_PRESSURES = { begin: field(0, u16le), end: field(2, u16le) };
const TANK_SIZE = { volume: field(0x0c, u16le), workPressure: field(0x0e, u16le) };
const SAMPLE = {
  depth: tenths(field(0, u16le)),
  temperature: tenths(field(2, u16le, 0x0fff)),
  gas: field(3, u8, 0xf0),
};
const PRESSURE = hundredths(field(0, u16le));
const IMMERSION = { maxDepth: tenths(field(0, u16le)), duration: field(2, u16le), surfaceTime: field(4, u16le) };

function gasesOf({ mode, layout: { gasesAt } }: Shape, header: Uint8Array): Gas[] {
  if (gasesAt === undefined || mode === MODE.gauge || mode === MODE.freedive) return [];
  if (mode === MODE.air) return [gasOf(21)];
  const slots = SLOTS.map((slot) => readFields(GAS, header, gasesAt + 4 * slot));
  return leading(slots, ({ isOff }) => !isOff).map(({ oxygen }) => gasOf(oxygen));
}

function tanksIn({ layout: { tanksAt, settings } }: Shape, header: Uint8Array, gases: Gas[]): Tank[] {
  if (tanksAt === undefined) return [];
  const slots = SLOTS.map((slot) => ({
    ...readFields(TANK_PRESSURES, header, tanksAt + 4 * slot),
    ...readFields(TANK_SIZE, header, tanksAt + 8 * slot),
  }));
  return tanksOf(slots, gases, (settings(header) & SETTINGS.metric) !== 0);
}

function waterOf({ layout }: Shape, settings: number): Water {
  if (!layout.isApnea) return { type: settings & SETTINGS.freshWater ? 'fresh' : 'salt' };
  const salinity = bitsOf(settings, SETTINGS.apneaSalinity);
  return { type: salinity === 0 ? 'fresh' : 'salt', density: 1000 + salinity };
}

interface Scuba {
  interval: number;
  gases: Gas[];
  tanks: Tank[];
}

function readScuba(
  draft: Draft,
  profile: Uint8Array,
  { layout, sampleCount }: Shape,
  { interval, gases, tanks }: Scuba,
): void {
  for (let number = 1, at = 0; number <= sampleCount; number++) {
    const sample = draft.add({
      time: number * interval,
      depth: SAMPLE.depth(profile, at),
      temperature: SAMPLE.temperature(profile, at),
    });
    const gas = SAMPLE.gas(profile, at);
    draft.breathe(sample, gas, gases);
    at += layout.sampleSize;
    if (layout.tanksAt !== undefined && number % PRESSURE_BLOCK.every === 0) {
      if (gas < tanks.length) addPressure(sample, gas, PRESSURE(profile, at));
      at += PRESSURE_BLOCK.size;
    }
  }
}

/** A session of breath-hold dives. Only the Smart Apnea has more of each than its deepest point. */
function readImmersions(draft: Draft, profile: Uint8Array, { layout, sampleCount }: Shape, header: Uint8Array): void {
  for (let count = 0, at = 0, time = 0; count < sampleCount; count++) {
    const { maxDepth, duration, surfaceTime } = readFields(IMMERSION, profile, at);
    at += layout.sampleSize;
    draft.add({ time: (time += surfaceTime), depth: 0 });
    if (layout.isApnea) {
      const rate = apneaSamplesPerSecond(header);
      for (let tick = 1; tick <= duration * rate; tick++, at += 2) {
        draft.add({ time: time + tick / rate, depth: SAMPLE.depth(profile, at) });
      }
    } else draft.add({ time: time + duration, depth: maxDepth });
    time += duration;
  }
}

function split(data: Uint8Array, format: RingFormat): { shape: Shape; header: Uint8Array; profile: Uint8Array } {
  const size = u32le(data, 0);
  if (size > data.length || size < LENGTH_SIZE + format.tailSize) {
    throw formatError(`It opens with the length ${size}, but has ${data.length} bytes`);
  }
  const shape = shapeOf(format, section(data, size - format.tailSize, format.tailSize));
  if (!shape) throw formatError('Its header is blank');
  const headerAt = size - shape.layout.headerSize;
  const header = section(data, headerAt, shape.layout.headerSize);
  const implied = diveSize(shape, header);
  if (implied !== size) throw formatError(`It opens with the length ${size}, but its header implies ${implied}`);
  return { shape, header, profile: data.subarray(LENGTH_SIZE, headerAt) };
}

/** A dive of the models up to the Quad Air. */
export function parseRingDive(data: Uint8Array, format: RingFormat, draft: Draft): Dive {
  const { shape, header, profile } = split(data, format);
  const { layout, mode, sampleCount } = shape;
  const settings = layout.settings(header);
  const interval = INTERVALS[bitsOf(settings, SETTINGS.interval)]!;
  const gases = gasesOf(shape, header);
  const tanks = tanksIn(shape, header, gases);

  if (layout.isApnea || mode === MODE.freedive) readImmersions(draft, profile, shape, header);
  else readScuba(draft, profile, shape, { interval, gases, tanks });

  const { duration, ...summary } = layout.summary;
  return draft.finish({
    start: ringStart(header, layout.startAt),
    duration: duration?.(header) ?? timeUnderWater(sampleCount * interval),
    ...readFields(summary, header),
    mode: MODES[mode],
    water: waterOf(shape, settings),
    gases,
    tanks,
  });
}
