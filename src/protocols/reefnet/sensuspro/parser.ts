import { converted, field, fromFahrenheit, isFilled, u16le, type Parser } from '../../../driver/index.js';
import { sizeWithFooter, type DiveMarks } from '../common/log.js';
import { fromFsw, recordingParser } from '../common/recording.js';

const HEADER_SIZE = 10;
const MARK_SIZE = 4;
const SAMPLE_SIZE = 2;

export const MARKS: DiveMarks = {
  headerSize: HEADER_SIZE,
  timestampAt: 6,
  markSize: MARK_SIZE,
  isStart: (memory, at) => isFilled(memory, 0, at, at + MARK_SIZE),
  sizeOf: (data) => sizeWithFooter(data, HEADER_SIZE, SAMPLE_SIZE),
};

export const parser: Parser = recordingParser({
  marks: MARKS,
  interval: field(4, u16le),
  pressure: converted(field(0, u16le, 0x01ff), fromFsw),
  temperature: converted(field(0, u16le, 0xfe00), fromFahrenheit),
  sampleSize: () => SAMPLE_SIZE,
  footerSize: SAMPLE_SIZE,
});
