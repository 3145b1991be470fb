import {
  Draft, field, formatError, hundredths, i8, minutes, readFields, section, tenths, thousandths, u16be, wallTime,
  type Parser
} from '../../../driver/index.js';
import { HEADER_SIZE, profileSizeOf, SAMPLE_SIZE, START_MINUTE } from './layout.js';

const intervalOf = field(47);

const START = { ...START_MINUTE, second: field(7) };

const SUMMARY = {
  surfacePressure: thousandths(field(14, u16be)),
  surfaceTemperature: field(17, i8),
  duration: minutes(field(23, u16be)),
  averageDepth: hundredths(field(27, u16be)),
  maxDepth: tenths(field(29, u16be)),
  minTemperature: field(41, i8),
  maxTemperature: field(42, i8),
};

const SAMPLE = {
  temperature: field(0, i8),
  ppo2: tenths(field(1)),
  depth: tenths(field(2, u16be)),
  setpoint: tenths(field(4)),
};

export const parser: Parser = ({ data }) => {
  const header = section(data, 0, HEADER_SIZE);
  const size = HEADER_SIZE + profileSizeOf(header);
  const profile = data.subarray(HEADER_SIZE, size);
  const start = wallTime(readFields(START, header));
  const interval = intervalOf(header);

  const draft = new Draft();
  if (data.length < size) {
    const finding = `Its header announces ${size} bytes, but it has ${data.length}`;
    // A header has no marker, so without a date nothing shows that this is one.
    if (!start) throw formatError(finding);
    draft.warn(finding);
  }
  if (interval === 0 && profile.length > 0) draft.warn('The sample interval is 0, so the samples have no times');
  const surplus = data.length - HEADER_SIZE - profile.length;
  if (surplus > 0) draft.warn(`The ${surplus} bytes after the last sample are not read`);
  for (
    let offset = 0, time = interval;
    offset + SAMPLE_SIZE <= profile.length;
    offset += SAMPLE_SIZE, time += interval
  ) {
    draft.add({ time, ...readFields(SAMPLE, profile, offset) });
  }
  return draft.finish({ start, ...readFields(SUMMARY, header) });
};
