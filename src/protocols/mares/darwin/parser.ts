import {
  addPressure, converted, Draft, field, formatError, gasOf, i8, readFields, section, slices, tenths, u16be, u16le, u8,
  wallTime, type DiveMode, type Field, type Parser, type StartTime
} from '../../../driver/index.js';
import { addDepthSample, INTERVAL } from '../common/depth-samples.js';
import { layoutOf, MODELS } from './models.js';

export const SAMPLE_COUNT: Field = field(0x06, u16be);

const START = { year: field(0, u16be), month: field(2), day: field(3), hour: field(4), minute: field(5) };
const SUMMARY = { maxDepth: tenths(field(0x08, u16be)), minTemperature: field(0x0a, i8) };
const MODE = field(0x0c, u8, 0x03);
const OXYGEN = field(0x0e);
const TANK = {
  volume: converted(field(0x13), (volume) => volume / 10 || undefined),
  beginPressure: field(0x17, u16be),
  endPressure: field(0x19, u16be),
};

const [AIR, GAUGE, NITROX] = [0, 1, 2];
const MODES: Record<number, DiveMode> = { [AIR]: 'open-circuit', [GAUGE]: 'gauge', [NITROX]: 'open-circuit' };
const STATUS = { ascent: 0xe000, ceiling: 0x1000, deco: 0x0800 };

export const startIn = (header: Uint8Array): StartTime | undefined => wallTime(readFields(START, header));

export const parser: Parser = ({ model, data }) => {
  const { headerSize, sampleSize, hasTank } = layoutOf(model);
  const draft = new Draft();
  const start = startIn(section(data, 0, headerSize));
  const count = SAMPLE_COUNT(data);
  const size = headerSize + count * sampleSize;
  if (data.length !== size) {
    const trouble = `The dive has ${data.length} bytes, but its header implies ${size}`;
    const isOfOtherModel = MODELS.some(({ layout }) => layout.headerSize + count * layout.sampleSize === data.length);
    // Part of a sample means that those behind the damage are out of step.
    if (!start || isOfOtherModel || (data.length - headerSize) % sampleSize !== 0) throw formatError(trouble);
    draft.warn(trouble);
  }

  const mode = MODE(data);
  const gases = mode === AIR ? [gasOf(21)] : mode === NITROX ? [gasOf(OXYGEN(data))] : [];
  let pressure = TANK.beginPressure(data);
  [...slices(data.subarray(headerSize), sampleSize)].forEach((stored, index) => {
    const sample = addDepthSample(draft, u16le(stored, 0), STATUS, gases);
    // The first sample of each minute has what was used since the last.
    if (hasTank && index % 3 === 0) addPressure(sample, 0, (pressure -= u8(stored, 2)));
  });
  return draft.finish({
    start,
    duration: count * INTERVAL,
    ...readFields(SUMMARY, data),
    mode: draft.decode('dive mode', MODES, mode),
    gases,
    tanks: hasTank ? [{ ...readFields(TANK, data), sizeUnits: 'metric', gas: gases.length > 0 ? 0 : undefined }] : [],
  });
};
