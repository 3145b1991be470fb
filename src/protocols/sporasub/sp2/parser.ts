import {
  converted,
  Draft,
  field,
  flag,
  formatError,
  hundredths,
  readFields,
  tenths,
  u16le,
  u32le,
  u8,
  wallTime,
  type Parser,
} from '../../../driver/index.js';
import { diveSize, HEADER_SIZE, SAMPLE_SIZE } from './layout.js';

const INTERVALS = [1, 2, 5, 10];

const START = {
  day: field(2),
  month: field(3),
  year: converted(field(4), (year) => 2000 + year),
  second: field(5),
  minute: field(6),
  hour: field(7),
};
const HEADER = {
  seconds: field(8),
  minutes: field(9),
  maxDepth: hundredths(field(0x14, u16le)),
  maxTemperature: tenths(field(0x16, u16le)),
  minTemperature: tenths(field(0x18, u16le)),
  interval: converted(field(0x1a, u8, 0x03), (code) => INTERVALS[code]!),
  isFresh: flag(0x1a, 0x08),
};
const SAMPLE = {
  depth: hundredths(field(0, u32le, 0x3fff)),
  temperature: converted(field(0, u32le, 0xffc000), (value) => (value - 200) / 10),
  heartRate: field(3),
};

export const parser: Parser = ({ data }) => {
  const size = diveSize(data);
  if (data.length < size) throw formatError(`It has ${data.length} bytes, but its header announces ${size}`);
  const { seconds, minutes, interval, isFresh, ...extremes } = readFields(HEADER, data);
  const draft = new Draft();
  for (let at = HEADER_SIZE, time = interval; at < size; at += SAMPLE_SIZE, time += interval) {
    const { heartRate, ...readings } = readFields(SAMPLE, data, at);
    draft.add({ time, ...readings, ...(heartRate > 0 && { heartRate }) });
  }
  return draft.finish({
    start: wallTime(readFields(START, data)),
    duration: minutes * 60 + seconds,
    ...extremes,
    mode: 'freedive',
    water: { type: isFresh ? 'fresh' : 'salt' },
  });
};
