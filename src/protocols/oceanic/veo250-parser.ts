import type { Dive } from '../../dives/dive.js';
import { decoOf, gasOf, type Draft } from '../../dives/draft.js';
import { wallTime } from '../../dives/time.js';
import { fromFahrenheit, fromFeet } from '../../dives/units.js';
import { isFilled, toHex } from '../../streams/bytes.js';
import { converted, field, readFields, section, u8, type Field } from '../../streams/fields.js';
import { PAGE_SIZE } from './memory-map.js';

const HEADER_SIZE = 40;
const SAMPLE_SIZE = 8;

const START: Record<'year' | 'month' | 'day' | 'hour' | 'minute', Field> = {
  year: (data) => 2000 + (u8(data, 1) >> 5) * 16 + (u8(data, 5) >> 4),
  month: field(7, u8, 0xf0),
  day: field(1, u8, 0x1f),
  hour: field(3),
  minute: field(2),
};
const INTERVAL = converted(field(0x27, u8, 0x03), (index) => [15, 30, 60, 2][index]!);
const FOOTER = { minutes: field(3), hours: field(4), oxygen: field(6) };
const SAMPLE = {
  depth: converted(field(2), fromFeet),
  temperature: converted(field(6), fromFahrenheit),
  stopDepth: converted(field(7, u8, 0xf0), (tens) => fromFeet(10 * tens)),
  decoTime: ((sample) => ((u8(sample, 3) >> 6) * 256 + u8(sample, 4)) * 60) satisfies Field,
};

/** The Veo 250's format, as the React Pro writes it. */
export function parseReactProDive(data: Uint8Array, draft: Draft): Dive {
  const profile = section(data, 0, Math.max(HEADER_SIZE, data.length - PAGE_SIZE));
  let maxDepth: number | undefined;
  for (let at = HEADER_SIZE; at + SAMPLE_SIZE <= profile.length; at += SAMPLE_SIZE) {
    const stored = section(profile, at, SAMPLE_SIZE);
    if (isFilled(stored, 0)) continue;
    const { depth, temperature, stopDepth, decoTime } = readFields(SAMPLE, stored);
    const time = (draft.samples.length + 1) * INTERVAL(data);
    draft.add({
      time,
      depth,
      temperature,
      deco: decoOf(stopDepth, decoTime),
      vendor: [{ format: 'oceanic-veo250', data: toHex(stored) }],
    });
    maxDepth = Math.max(maxDepth ?? 0, depth);
  }
  const footer = readFields(FOOTER, section(data, profile.length, PAGE_SIZE));
  return draft.finish({
    start: wallTime(readFields(START, data)),
    duration: footer.hours * 3600 + footer.minutes * 60,
    maxDepth,
    gases: [gasOf(footer.oxygen || 21)],
  });
}
