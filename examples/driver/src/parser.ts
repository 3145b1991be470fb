import {
  Draft, field, gasOf, hundredths, i8, readFields, section, slices, u16be, u32be, wallTime, type Parser
} from 'divestream/driver';

const HEADER_SIZE = 10;
const HEADER = {
  start: field(0, u32be),
  interval: field(4),
  oxygen: field(5),
  maxDepth: hundredths(field(6, u16be)),
  count: field(8, u16be),
};

const SAMPLE_SIZE = 3;
const SAMPLE = { depth: hundredths(field(0, u16be)), temperature: field(2, i8) };

export const parser: Parser = ({ data }) => {
  const { start, interval, oxygen, maxDepth, count } = readFields(HEADER, data);
  const draft = new Draft();
  let time = 0;
  for (const sample of slices(section(data, HEADER_SIZE, count * SAMPLE_SIZE), SAMPLE_SIZE))
    draft.add({ time: (time += interval), ...readFields(SAMPLE, sample) });
  return draft.finish({ start: wallTime(start), duration: time, maxDepth, gases: [gasOf(oxygen)] });
};
