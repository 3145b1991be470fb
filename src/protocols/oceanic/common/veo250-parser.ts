import {
  converted, decoOf, field, fromFahrenheit, fromFeet, gasOf, isFilled, minutes, readFields, section, toHex, u16le, u8,
  wallTime, type Dive, type Draft, type Field, type StartTime
} from '../../../driver/index.js';
import { PAGE_SIZE } from './memory-map.js';

const HEADER_SIZE = 40;
const SAMPLE_SIZE = 8;

const START: Record<'year' | 'month' | 'day' | 'hour' | 'minute', Field> = {
  year: (data) => (u8(data, 1) >> 5) * 16 + (u8(data, 5) >> 4),
  month: field(7, u8, 0xf0),
  day: field(1, u8, 0x1f),
  hour: field(3),
  minute: field(2),
};
const RATE = field(0x27, u8, 0x03);
const FOOTER = { minutes: field(3), hours: field(4), oxygen: field(6) };

const DEPTH = converted(field(2), fromFeet);
const stopDepthAt = (offset: number): Field => converted(field(offset, u8, 0xf0), (tens) => fromFeet(10 * tens));

export interface VeoFormat {
  /** The year that is stored as 0. */
  epoch: number;
  /** In seconds, for each of the four rates. */
  intervals: readonly number[];
  sample: Record<'depth' | 'temperature' | 'stopDepth' | 'decoTime', Field>;
}

const veo180: VeoFormat = {
  epoch: 2000,
  intervals: [2, 15, 30, 60],
  sample: {
    depth: DEPTH,
    temperature: converted(field(7), fromFahrenheit),
    stopDepth: stopDepthAt(5),
    decoTime: minutes(field(4, u16le, 0x0fff)),
  },
};
const insight: VeoFormat = {
  ...veo180,
  sample: {
    depth: DEPTH,
    temperature: converted(field(6), fromFahrenheit),
    stopDepth: stopDepthAt(7),
    decoTime: minutes((sample) => (u8(sample, 3) >> 6) * 256 + u8(sample, 4)),
  },
};
const reactProWhite: VeoFormat = { ...insight, intervals: [15, 30, 60, 2] };

/** Each is named after a model that has it. */
export const VEO_FORMAT = {
  veo180,
  veo250: { ...veo180, epoch: 2003 },
  insight,
  reactPro: { ...reactProWhite, epoch: 2002 },
  reactProWhite,
} satisfies Record<string, VeoFormat>;

export function veoStartIn(data: Uint8Array, { epoch }: VeoFormat): StartTime | undefined {
  const date = readFields(START, data);
  return wallTime({ ...date, year: epoch + date.year });
}

/** Reads a dive in the Veo 250's format, or in one of its dialects. */
export function parseVeoDive(data: Uint8Array, format: VeoFormat, draft: Draft): Dive {
  const { intervals, sample } = format;
  const profile = section(data, 0, Math.max(HEADER_SIZE, data.length - PAGE_SIZE));
  let maxDepth: number | undefined;
  for (let at = HEADER_SIZE; at + SAMPLE_SIZE <= profile.length; at += SAMPLE_SIZE) {
    const stored = section(profile, at, SAMPLE_SIZE);
    if (isFilled(stored, 0)) continue;
    const { depth, temperature, stopDepth, decoTime } = readFields(sample, stored);
    const time = (draft.samples.length + 1) * intervals[RATE(data)]!;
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
    start: veoStartIn(data, format),
    duration: footer.hours * 3600 + footer.minutes * 60,
    maxDepth,
    gases: [gasOf(footer.oxygen || 21)],
  });
}
