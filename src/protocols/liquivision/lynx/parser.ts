import {
  converted, Draft, field, formatError, hexNumber, hundredths, i16le, readFields, section, tenths, thousandths, u16le,
  u32le, u8, wallTime, type DecoModel, type DiveMode, type DiveSummary, type Field, type Parser, type StartTime,
  type Water
} from '../../../driver/index.js';
import { formatOf, FORMATS } from './formats.js';
import { eventCountOf, sampleCountOf, versionOf } from './layout.js';
import { modelNumbered } from './models.js';
import { readProfile } from './samples.js';

const SUMMARY = {
  duration: field(4, u32le),
  surfacePressure: thousandths(field(26, u16le)),
  maxDepth: hundredths(field(28, u16le)),
  averageDepth: hundredths(field(30, u16le)),
  minTemperature: tenths(field(34, i16le)),
  maxTemperature: tenths(field(36, i16le)),
};

const countedFromZero = (offset: number): Field => converted(field(offset, u16le), (value) => value + 1);

const START = {
  second: field(44, u16le),
  minute: field(46, u16le),
  hour: field(48, u16le),
  day: countedFromZero(52),
  month: countedFromZero(56),
  year: field(58, u16le),
};

export const startOf = (header: Uint8Array): StartTime | undefined => wallTime(readFields(START, header));

const CODE = { water: field(38), interval: field(39), mode: field(92, u8, 0x0f), decoModel: field(93) };

const INTERVALS = [1, 2, 5, 10, 30, 60];
const WATERS: Water[] = [
  { type: 'fresh', density: 1000 },
  { type: 'salt', density: 1015 },
  { type: 'salt', density: 1025 },
];
/** Deco, gauge, tec and rec. */
const MODES: DiveMode[] = ['open-circuit', 'gauge', 'open-circuit', 'open-circuit'];
const DECO_MODELS: DecoModel['type'][] = ['buhlmann', 'rgbm'];

function settingsIn(draft: Draft, header: Uint8Array): DiveSummary {
  const type = draft.decode('decompression model', DECO_MODELS, CODE.decoModel(header));
  return { mode: draft.decode('dive mode', MODES, CODE.mode(header)), decoModel: type && { type } };
}

export const parser: Parser = ({ model, data }) => {
  const { headerSize, isGauge } = modelNumbered(model);
  const header = section(data, 0, headerSize);
  const interval = INTERVALS[CODE.interval(header)];
  if (!interval) throw formatError(`The sample interval has the code ${CODE.interval(header)}, which is not known`);

  const draft = new Draft();
  const version = versionOf(header);
  if (!FORMATS.has(version)) draft.warn(`The format ${hexNumber(version)} is not known, and is read as a Lynx's`);
  const extent = { interval, sampleCount: sampleCountOf(header), eventCount: eventCountOf(header) };
  const water = draft.decode('kind of water', WATERS, CODE.water(header));
  return draft.finish({
    start: startOf(header),
    ...readFields(SUMMARY, header),
    ...(isGauge ? { mode: 'gauge' } : settingsIn(draft, header)),
    water: water && { ...water },
    ...readProfile(draft, data.subarray(headerSize), formatOf(version), extent),
  });
};
