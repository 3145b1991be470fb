import {
  converted, depthAt, Draft, field, formatError, i16le, i8, readFields, section, tenths, thousandths, toAscii, u16le,
  u32le, u8, wallTime, type DiveMode, type Field, type Gas, type Parser, type StartTime
} from '../../../driver/index.js';
import { readDescribedSamples } from './described-samples.js';
import { formatVersion, headerSize, profileSize } from './header.js';
import type { Profile } from './profile.js';
import { readTypedRecords } from './typed-records.js';

interface Format {
  minHeaderSize: number;
  interval: Field;
  duration: Field;
  density: Field;
  surfacePressure: Field;
  maxPressure: Field;
  minTemperature: Field;
  utcOffset: Field<number | undefined>;
  firmware: Field<string>;
  number?: Field;
  averagePressure?: Field;
  surfaceTemperature?: Field;
  gradientFactors?: { low: Field; high: Field };
  /** Reads the samples, and gives the gases that they name. */
  read(profile: Profile, header: Uint8Array): Gas[];
}

const pressure = (offset: number): Field => thousandths(field(offset, u16le));
const temperature = (offset: number): Field => tenths(field(offset, i16le));
const firmwareAt =
  (offset: number): Field<string> =>
  (header) =>
    toAscii(section(header, offset, 6));
const firmwareOf = firmwareAt(48);
const PRINTABLE = /^[ -~]+$/;

const FIRST_FORMAT: Format = {
  minHeaderSize: 156,
  number: field(0, u32le),
  firmware: firmwareOf,
  duration: field(20, u32le),
  interval: field(24, u32le),
  maxPressure: pressure(28),
  minTemperature: temperature(32),
  surfacePressure: pressure(56),
  density: () => 1024,
  utcOffset: (header) => (firmwareOf(header).slice(4) >= '5B' ? (u8(header, 18) - 12) * 3600 : undefined),
  read(profile, header) {
    readTypedRecords(profile, { hasTwoSampleSizes: firmwareOf(header) === 'D01-4C' });
    return [];
  },
};

const SECOND_FORMAT: Format = {
  minHeaderSize: 129,
  interval: field(5),
  density: converted(field(7), (saltPercent) => 1000 + 10 * saltPercent),
  utcOffset: converted(field(18, i8), (quarters) => quarters * 900),
  duration: field(19, u32le),
  maxPressure: pressure(29),
  minTemperature: temperature(31),
  averagePressure: pressure(33),
  firmware: firmwareAt(35),
  surfaceTemperature: temperature(43),
  surfacePressure: pressure(45),
  gradientFactors: { low: field(127), high: field(128) },
  read: readDescribedSamples,
};

const FORMATS = [FIRST_FORMAT, SECOND_FORMAT];

const START = {
  year: converted(field(12), (year) => year + 2000),
  month: field(13),
  day: field(14),
  hour: field(15),
  minute: field(16),
  second: field(17),
};
const MODE = field(4);
const MODES: DiveMode[] = ['open-circuit', 'gauge', 'freedive', 'closed-circuit'];

export function startOf(header: Uint8Array): StartTime | undefined {
  const format = FORMATS[formatVersion(header)] ?? SECOND_FORMAT;
  return wallTime(readFields(START, header), format.utcOffset(header));
}

export const parser: Parser = ({ data }, overrides) => {
  const draft = new Draft();
  const format = draft.decode('format version', FORMATS, formatVersion(data)) ?? SECOND_FORMAT;
  const header = section(data, 0, headerSize(data));
  if (header.length < format.minHeaderSize) throw formatError(`A header of ${header.length} bytes is too short`);
  const size = header.length + profileSize(header);
  const [start, firmware] = [startOf(header), format.firmware(header)];
  if (data.length !== size) {
    const finding = `Its header announces ${size} bytes, but it has ${data.length}`;
    // A header has no marker, so its values must show that it is one.
    if (data.length < size && !(start && MODES[MODE(header)] && PRINTABLE.test(firmware))) throw formatError(finding);
    draft.warn(finding);
  }

  const { density = format.density(header), surfacePressure = format.surfacePressure(header) } = overrides;
  const depthOf = (absolute: number): number => depthAt(absolute, surfacePressure, density);
  const interval = format.interval(header);
  if (interval === 0) draft.warn('The sample interval is 0, so the samples have no times');
  const gases = format.read({ data: data.subarray(header.length), draft, interval, depthOf }, header);
  const gradientFactors = format.gradientFactors && readFields(format.gradientFactors, header);

  return draft.finish({
    number: format.number?.(header),
    start,
    duration: format.duration(header),
    maxDepth: depthOf(format.maxPressure(header)),
    averageDepth: format.averagePressure && depthOf(format.averagePressure(header)),
    minTemperature: format.minTemperature(header),
    surfaceTemperature: format.surfaceTemperature?.(header),
    mode: draft.decode('dive mode', MODES, MODE(header)),
    decoModel: gradientFactors?.high ? { type: 'buhlmann', gradientFactors } : { type: 'buhlmann' },
    water: { type: density === 1000 ? 'fresh' : 'salt', density },
    surfacePressure,
    firmware: PRINTABLE.test(firmware) ? firmware : undefined,
    gases,
  });
};
