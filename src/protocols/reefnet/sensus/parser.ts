import { converted, field, fromFahrenheit, u8, type Parser } from '../../../driver/index.js';
import type { DiveMarks } from '../common/log.js';
import { fromFsw, recordingParser } from '../common/recording.js';

const HEADER_SIZE = 7;
/** A depth is in feet of seawater, with this value at the surface. */
const SURFACE = 13;
/** Nothing marks a dive's end but this many samples in a row above this depth. */
const END = { samples: 17, depth: SURFACE + 3 };
const SAMPLES_PER_TEMPERATURE = 6;
/** As a depth, this is 211 feet. No interval, top byte of a time stamp, first depth or temperature is as high. */
const DEEP = 0xe0;

const sampleSize = (index: number): number => (index % SAMPLES_PER_TEMPERATURE === 0 ? 2 : 1);

const hasDeep = (memory: Uint8Array, ...addresses: number[]): boolean => addresses.some((at) => memory[at]! >= DEEP);

export const MARKS: DiveMarks = {
  headerSize: HEADER_SIZE,
  timestampAt: 2,
  markSize: HEADER_SIZE,
  // Depths of 242 and 241 feet are also FF and FE, but have more deep samples between and behind them.
  isStart: (memory, at) =>
    memory[at] === 0xff &&
    memory[at + HEADER_SIZE - 1] === 0xfe &&
    !(hasDeep(memory, at + 1, at + 5) && hasDeep(memory, at + HEADER_SIZE, at + HEADER_SIZE + 1)),
  sizeOf(data) {
    for (let at = HEADER_SIZE, index = 0, shallow = 0; at + sampleSize(index) <= data.length; index++) {
      shallow = u8(data, at) < END.depth ? shallow + 1 : 0;
      at += sampleSize(index);
      if (shallow === END.samples) return at;
    }
    return undefined;
  },
};

export const parser: Parser = recordingParser({
  marks: MARKS,
  interval: field(1),
  pressure: converted(field(0), (depth) => fromFsw(33 + depth - SURFACE)),
  temperature: converted(field(1), fromFahrenheit),
  sampleSize,
  footerSize: 0,
});
