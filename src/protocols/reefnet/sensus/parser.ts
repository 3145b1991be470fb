import { fromFahrenheit } from '../../../dives/units.js';
import { field } from '../../../streams/fields.js';
import type { Parser } from '../../family.js';
import type { DiveMarks } from '../log.js';
import { fromFsw, recordingParser, type Reading } from '../recording.js';

const HEADER_SIZE = 7;
/** A depth is in feet of seawater, with this value at the surface. */
const SURFACE = 13;
/** Nothing marks a dive's end but this many samples in a row above this depth. */
const END = { samples: 17, depth: SURFACE + 3 };
const SAMPLES_PER_TEMPERATURE = 6;
/** No dive begins at 211 feet or at 224 °F. */
const IMPOSSIBLE_AT_FIRST = 0xe0;

/** The bytes of each whole sample. */
function* samplesIn(profile: Uint8Array): Generator<Uint8Array> {
  for (let offset = 0, index = 0; ; index++) {
    const size = index % SAMPLES_PER_TEMPERATURE === 0 ? 2 : 1;
    if (offset + size > profile.length) return;
    yield profile.subarray(offset, (offset += size));
  }
}

export const MARKS: DiveMarks = {
  headerSize: HEADER_SIZE,
  timestampAt: 2,
  markSize: HEADER_SIZE,
  // Depths of 242 and 241 feet are also FF and FE, but more deep samples follow those.
  isStart: (memory, at) =>
    memory[at] === 0xff &&
    memory[at + HEADER_SIZE - 1] === 0xfe &&
    memory.subarray(at + HEADER_SIZE, at + HEADER_SIZE + 2).every((value) => value < IMPOSSIBLE_AT_FIRST),
  sizeOf(data) {
    let size = HEADER_SIZE;
    let shallow = 0;
    for (const sample of samplesIn(data.subarray(HEADER_SIZE))) {
      size += sample.length;
      shallow = sample[0]! < END.depth ? shallow + 1 : 0;
      if (shallow === END.samples) return size;
    }
    return undefined;
  },
};

const readingOf = ([depth, temperature]: Uint8Array): Reading => ({
  pressure: fromFsw(33 + depth! - SURFACE),
  ...(temperature !== undefined && { temperature: fromFahrenheit(temperature) }),
});

export const parser: Parser = recordingParser({
  marks: MARKS,
  interval: field(1),
  readings: (profile) => Array.from(samplesIn(profile), readingOf),
});
