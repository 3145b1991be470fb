import {
  converted, Draft, field, flag, formatError, hundredths, readFields, section, tenths, u16le, u32le, u8, type Parser
} from '../../../driver/index.js';
import { diveSize, HEADER_SIZE, SAMPLE_SIZE, startOf } from './layout.js';

const INTERVALS = [1, 2, 5, 10];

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
  const { seconds, minutes, interval, isFresh, ...extremes } = readFields(HEADER, section(data, 0, HEADER_SIZE));
  const [size, start] = [diveSize(data), startOf(data)];
  const draft = new Draft();
  if (data.length < size) {
    const finding = `It has ${data.length} bytes, but its header announces ${size}`;
    // A header has no marker, so without a date nothing shows that this is one.
    if (!start) throw formatError(finding);
    draft.warn(finding);
  }
  const end = Math.min(size, data.length);
  for (let at = HEADER_SIZE, time = interval; at + SAMPLE_SIZE <= end; at += SAMPLE_SIZE, time += interval) {
    const { heartRate, ...readings } = readFields(SAMPLE, data, at);
    draft.add({ time, ...readings, ...(heartRate > 0 && { heartRate }) });
  }
  return draft.finish({
    start,
    duration: minutes * 60 + seconds,
    ...extremes,
    mode: 'freedive',
    water: { type: isFresh ? 'fresh' : 'salt' },
  });
};
