import {
  addEvent, bcd, converted, Draft, field, flag, formatError, fromPsi, gasOf, i8, readFields, toHex, u16be, type Field,
  type Parser, type Sample, type SampleEventType
} from '../../../driver/index.js';
import { HEADER_SIZE, modelOf, profileSizeOf, stampOf, startOf } from './aladin-record.js';

const depthAt = (offset: number): Field => converted(field(offset, u16be, 0xffc0), (steps) => (steps * 10) / 64);

const HEADER = {
  model: modelOf,
  isOver100Minutes: flag(4, 0x04),
  minutes: bcd(5),
  maxDepth: depthAt(6),
  airUsed: field(10),
  stamp: stampOf,
  minTemperature: converted(field(15, i8), (quarters) => quarters / 4),
  profileSize: profileSizeOf,
};

/** How the profile of a series of models is laid out. */
interface Series {
  /** The tissues and settings ahead of the samples. */
  preambleSize: number;
  /** What follows the last sample of each minute. */
  minuteSize: number;
  oxygenPercent?: Field;
}

const AIR_PERCENT = 21;
const AIR: Series = { preambleSize: 22, minuteSize: 1 };

/** By the high nibble of the model. */
const SERIES: Record<number, Series> = {
  0xa: { preambleSize: 25, minuteSize: 2, oxygenPercent: field(23) },
  0xf: {
    preambleSize: 24,
    minuteSize: 1,
    oxygenPercent: converted(field(23), (code) => (code & 0x0f ? 20 + 2 * (code & 0x0f) : AIR_PERCENT)),
  },
};

/** The Air Twin counts the air in steps of 20 psi, and the others in bar. */
const AIR_TWIN = 0x1c;

const INTERVAL = 20;
const SAMPLE_SIZE = 2;
const SAMPLE = { depth: depthAt(0), needsStop: flag(1, 0x01), alarms: field(1) };
const ALARMS: { mask: number; type: SampleEventType }[] = [
  { mask: 0x02, type: 'remaining-bottom-time' },
  { mask: 0x04, type: 'ascent' },
  { mask: 0x08, type: 'ceiling' },
  { mask: 0x10, type: 'workload' },
  { mask: 0x20, type: 'transmitter' },
];

function addSample(draft: Draft, profile: Uint8Array, offset: number, time: number): Sample {
  const sample = draft.addAt(time);
  sample.depth = SAMPLE.depth(profile, offset);
  sample.deco = { type: SAMPLE.needsStop(profile, offset) ? 'deco-stop' : 'no-stop' };
  const alarms = SAMPLE.alarms(profile, offset);
  for (const { mask, type } of ALARMS) if (alarms & mask) addEvent(sample, { type });
  return sample;
}

function readSamples(draft: Draft, profile: Uint8Array, { preambleSize, minuteSize }: Series): void {
  for (let offset = preambleSize, time = INTERVAL; offset + SAMPLE_SIZE <= profile.length; time += INTERVAL) {
    const sample = addSample(draft, profile, offset, time);
    offset += SAMPLE_SIZE;
    if (time % 60 !== 0) continue;
    const summary = profile.subarray(offset, (offset += minuteSize));
    if (summary.length === minuteSize) sample.vendor = [{ format: 'uwatec-aladin', data: toHex(summary) }];
    else draft.warn(`The profile breaks off in the sample at ${time} s`);
  }
  if (draft.samples[0]) draft.samples[0].gas = 0;
}

export const parser: Parser = ({ data, clock }) => {
  const header = readFields(HEADER, data);
  const profile = data.subarray(HEADER_SIZE);
  if (profile.length !== header.profileSize) {
    throw formatError(`The dive announces a profile of ${header.profileSize} bytes, but has ${profile.length}`);
  }
  const series = SERIES[header.model >> 4] ?? AIR;
  const oxygenPercent = profile.length >= series.preambleSize ? series.oxygenPercent?.(profile) : undefined;
  const airUsed = header.model === AIR_TWIN ? fromPsi(20 * header.airUsed) : header.airUsed;

  const draft = new Draft();
  readSamples(draft, profile, series);
  if (clock && header.stamp > clock.deviceTime) {
    draft.warn("The device's clock has been reset since this dive, so its start is wrong");
  }
  return draft.finish({
    start: clock && startOf(data, clock),
    duration: 60 * (header.minutes + (header.isOver100Minutes ? 100 : 0)),
    maxDepth: header.maxDepth,
    minTemperature: header.minTemperature,
    gases: [gasOf(oxygenPercent ?? AIR_PERCENT)],
    // Only the fall in pressure is logged.
    tanks: airUsed > 0 ? [{ gas: 0, beginPressure: airUsed, endPressure: 0 }] : [],
  });
};
