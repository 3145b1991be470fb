import {
  addPressure, BAR_PER_ATMOSPHERE, converted, Draft, field, formatError, fromPsi, gasOf, hundredths, i8, lastOf,
  LITRES_PER_CUBIC_FOOT, readFields, section, slices, tenths, u16le, u8, wallTime, type DiveMode, type DiveSummary,
  type Field, type Parser, type StartTime, type Tank
} from '../../../driver/index.js';
import { addDepthSample, INTERVAL } from './depth-samples.js';
import { formatOf, LENGTH_SIZE, PRESSURES_ONLY, shapeOf, WHOLE_TANK, type Shape } from './ring-layout.js';

/** These count back from the end of a header, of either size. */
const SUMMARY = { minTemperature: field(-11, i8), maxDepth: tenths(field(-10, u16le)) };
const START = {
  year: converted(field(0), (year) => 2000 + year),
  month: field(1),
  day: field(2),
  hour: field(3),
  minute: field(4),
};
const OXYGEN = field(10);

const [AIR, NITROX] = [0, 1];
/** Of 2 and 3, the one that is not the model's freedive mode. */
const MODES: Record<number, DiveMode> = { [AIR]: 'open-circuit', [NITROX]: 'open-circuit', 2: 'gauge', 3: 'gauge' };
const STATUS = { ascent: 0xc000, ceiling: 0x2000, deco: 0x1000 };

const PRESSURES = { beginPressure: field(0, u16le), endPressure: field(2, u16le) };
const TANK = {
  size: field(0, u16le),
  workPsi: field(2, u16le),
  beginPressure: hundredths(field(4, u16le)),
  endPressure: hundredths(field(6, u16le)),
};
/** In place of a working pressure: the size is in tenths of a litre, not in cubic feet. */
const METRIC = 0xffff;

const secondsAndMinutes =
  (offset: number): Field =>
  (data) =>
    u8(data, offset) + 60 * u8(data, offset + 1);
const IMMERSION = {
  maxDepth: tenths(field(0, u16le)),
  duration: secondsAndMinutes(2),
  surfaceTime: secondsAndMinutes(4),
};

function tankIn(draft: Draft, block: Uint8Array): Tank | undefined {
  if (block.length === PRESSURES_ONLY.size) return readFields(PRESSURES, block);
  if (block.length !== WHOLE_TANK.size) return undefined;
  const { size, workPsi, ...pressures } = readFields(TANK, block);
  if (workPsi === METRIC) return { ...pressures, sizeUnits: 'metric', volume: size / 10 || undefined };
  if (workPsi === 0) {
    draft.warn('The tank has no working pressure, so its volume is not known');
    return pressures;
  }
  const workPressure = fromPsi(workPsi);
  const volume = (size * LITRES_PER_CUBIC_FOOT * BAR_PER_ATMOSPHERE) / workPressure || undefined;
  return { ...pressures, sizeUnits: 'imperial', volume, workPressure };
}

function readScuba(
  draft: Draft,
  { mode, tankBlock }: Shape,
  samples: Uint8Array[],
  header: Uint8Array,
  block: Uint8Array,
): DiveSummary {
  const gases = mode === AIR ? [gasOf(21)] : mode === NITROX ? [gasOf(OXYGEN(header))] : [];
  const tank = tankIn(draft, block);
  let pressure = tank?.beginPressure ?? 0;
  samples.forEach((data, index) => {
    const sample = addDepthSample(draft, u16le(data, 0), STATUS, gases);
    if (tankBlock === PRESSURES_ONLY) addPressure(sample, 0, u8(data, 2));
    // Every third sample has what was used in its minute.
    if (tankBlock === WHOLE_TANK && index % 3 === 2) addPressure(sample, 0, (pressure -= u8(data, 2)));
  });
  return {
    duration: samples.length * INTERVAL,
    mode: draft.decode('dive mode', MODES, mode),
    gases,
    tanks: tank && [{ ...tank, gas: gases.length > 0 ? 0 : undefined }],
  };
}

/** The depths of each immersion, which a zero ends. */
function profilesIn(data: Uint8Array): number[][] {
  const profiles: number[][] = [[]];
  for (let offset = 0; offset + 2 <= data.length; offset += 2) {
    const depth = u16le(data, offset) / 10;
    if (depth === 0) profiles.push([]);
    else lastOf(profiles)!.push(depth);
  }
  return profiles;
}

function readFreedives(draft: Draft, samples: Uint8Array[], depthData: Uint8Array, interval: number): DiveSummary {
  const profiles = profilesIn(depthData);
  let [time, underWater] = [0, 0];
  samples.forEach((data, index) => {
    const { maxDepth, duration, surfaceTime } = readFields(IMMERSION, data);
    draft.add({ time: (time += surfaceTime), depth: 0 });
    const depths = depthData.length > 0 ? (profiles[index] ?? []) : undefined;
    if (depths?.length === Math.ceil(duration / interval)) {
      depths.forEach((depth, place) => draft.add({ time: time + Math.min((place + 1) * interval, duration), depth }));
    } else {
      if (depths) draft.warn(`The depths of immersion ${index + 1} do not fit its duration, and are left out`);
      draft.add({ time: time + duration, depth: maxDepth });
    }
    time += duration;
    underWater += duration;
  });
  return { mode: 'freedive', duration: underWater };
}

export const startOf = ({ start }: Shape): StartTime | undefined => wallTime(readFields(START, start));

export const parser: Parser = ({ model, data }) => {
  const format = formatOf(model);
  const dive = section(data, 0, u16le(data, 0));
  const shape = shapeOf(format, dive);
  if (shape.size !== dive.length) {
    throw formatError(`The dive opens with the length ${dive.length}, but its header implies ${shape.size}`);
  }
  const headerAt = LENGTH_SIZE + shape.count * shape.sampleSize;
  const samples = [...slices(dive.subarray(LENGTH_SIZE, headerAt), shape.sampleSize)];
  const header = section(dive, headerAt, shape.headerSize);
  const draft = new Draft();
  return draft.finish({
    start: startOf(shape),
    ...readFields(SUMMARY, header, header.length),
    ...(shape.isFreedive
      ? readFreedives(draft, samples, data.subarray(dive.length), format.freediveInterval)
      : readScuba(draft, shape, samples, header, dive.subarray(headerAt + header.length))),
  });
};
