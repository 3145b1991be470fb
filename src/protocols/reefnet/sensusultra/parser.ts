import { converted, field, isFilled, thousandths, u16le, type Parser } from '../../../driver/index.js';
import { sizeWithFooter, type DiveMarks } from '../common/log.js';
import { recordingParser } from '../common/recording.js';

const HEADER_SIZE = 16;
const MARK_SIZE = 4;
const SAMPLE_SIZE = 4;
const ZERO_CELSIUS = 273.15;

export const MARKS: DiveMarks = {
  headerSize: HEADER_SIZE,
  timestampAt: 4,
  markSize: MARK_SIZE,
  // A time stamp may begin with zeros, so the mark is the start of the run.
  isStart: (memory, at) => isFilled(memory, 0, at, at + MARK_SIZE) && memory[at - 1] !== 0,
  sizeOf: (data) => sizeWithFooter(data, HEADER_SIZE, SAMPLE_SIZE),
};

export const parser: Parser = recordingParser({
  marks: MARKS,
  interval: field(8, u16le),
  threshold: thousandths(field(10, u16le)),
  pressure: thousandths(field(2, u16le)),
  temperature: converted(field(0, u16le), (centikelvin) => centikelvin / 100 - ZERO_CELSIUS),
  sampleSize: () => SAMPLE_SIZE,
  footerSize: SAMPLE_SIZE,
});
