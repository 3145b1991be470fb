import { field, hundredths, i16le, tenths, thousandths, u16le, u8 } from '../../../driver/index.js';
import { brokenOff, type Profile } from './profile.js';

const TYPE = { alarm: 1, sample: 2, deco: 3, ceiling: 4, cns: 5 };
const SIZES: Record<number, number> = {
  [TYPE.alarm]: 8,
  [TYPE.sample]: 6,
  [TYPE.deco]: 6,
  [TYPE.ceiling]: 8,
  [TYPE.cns]: 6,
};
const RECORD = {
  pressure: thousandths(field(2, u16le)),
  value: field(4, u16le),
  temperature: tenths(field(4, i16le)),
  cns: hundredths(field(4, u16le)),
};

/** Where samples have two sizes, only a value in this range is a temperature, and one above it marks a long sample. */
const TEMPERATURES = { min: 10, max: 1300 };
const LONG_SAMPLE_SIZE = 8;

/** The first format's profile: records that each begin with their type. What the alarms and stops hold is not known. */
export function readTypedRecords(profile: Profile, { hasTwoSampleSizes }: { hasTwoSampleSizes: boolean }): void {
  const { data, draft, interval, depthOf } = profile;
  for (let offset = 0; offset + 1 < data.length;) {
    const type = u8(data, offset);
    let size = hasTwoSampleSizes && type > TYPE.sample ? undefined : SIZES[type];
    if (!size) return draft.warn(`The profile is read up to its byte ${offset}, where the type ${type} is not known`);
    if (offset + size > data.length) return draft.warn(brokenOff(offset));

    if (type === TYPE.sample) {
      const time = (draft.last?.time ?? 0) + interval;
      const sample = draft.add({ time, depth: depthOf(RECORD.pressure(data, offset)) });
      const value = RECORD.value(data, offset);
      if (hasTwoSampleSizes && value > TEMPERATURES.max) size = LONG_SAMPLE_SIZE;
      else if (!hasTwoSampleSizes || value >= TEMPERATURES.min) sample.temperature = RECORD.temperature(data, offset);
    }
    if (type === TYPE.cns && draft.last) draft.last.cns = RECORD.cns(data, offset);
    offset += size;
  }
}
