import {
  converted, field, formatError, hexNumber, i32le, readFields, slices, thousandths, u16le, u32le, type Draft,
  type Field, type Location
} from '../../../driver/index.js';
import { APOS4_RECORDS, type Generation } from './generations.js';
import { HEADER } from './header.js';

/** A record that is a sample. */
export interface Logged {
  record: Uint8Array;
  /** In the dive's bytes. */
  offset: number;
  hasTankBits: boolean;
  /** The position that was fixed since the sample before. */
  location?: Location;
}

export interface Profile {
  samples: Logged[];
  /** Each with the number of samples ahead of it. */
  fixes: { location: Location; after: number }[];
  isWhole: boolean;
}

export const timeOf: Field = field(2, u32le);
const TYPE = field(52, u16le);
const KNOWN_TYPE = { sample: 0, position: 1 };
/** From APOS 5.2.11 this bit marks a sample, and the other bits of its type tell of the tank. */
const HAS_TANK_BITS = 0x8000;

const degrees = (offset: number): Field => converted(field(offset, i32le), (value) => value / 1e7);
const POSITION = { latitude: degrees(48), longitude: degrees(44), altitude: thousandths(field(40, i32le)) };

/** In seconds, and far above any interval that a device offers. */
const LONGEST_STEP = 600;
const SURFACE_PRESSURES = { min: 0.5, max: 1.2 };

const typeOf = ({ runsApos }: Generation, record: Uint8Array): number => (runsApos ? TYPE(record) : KNOWN_TYPE.sample);

/** The records up to where bytes were lost or added, which shows in a time that does not follow on. */
function recordsInStep(generation: Generation, profile: Uint8Array, size: number): Uint8Array[] {
  const records: Uint8Array[] = [];
  let time = -1;
  for (const record of slices(profile, size)) {
    if (record.length < size) break;
    if (typeOf(generation, record) !== KNOWN_TYPE.position) {
      const step = timeOf(record) - time;
      // The damage may begin inside the record before.
      if (step <= 0 || step > LONGEST_STEP) return records.slice(0, -1);
      time += step;
    }
    records.push(record);
  }
  return records;
}

/** The header's firmware does not tell their size, since APOS 4 sends older dives in its own format. */
function recordsIn(
  generation: Generation,
  data: Uint8Array,
  draft: Draft,
): { records: Uint8Array[]; isWhole: boolean } {
  const [count, profile] = [HEADER.count(data), data.subarray(generation.headerSize)];
  const formats = generation.runsApos ? [APOS4_RECORDS, generation.records] : [generation.records];
  const format = formats.find(({ size }) => count * size === profile.length);
  if (format) return { records: [...slices(profile, format.size)], isWhole: true };

  const records = formats
    .map(({ size }) => recordsInStep(generation, profile, size).slice(0, count))
    .reduce((most, others) => (others.length > most.length ? others : most));
  const finding = `Its header announces ${count} records, which does not fit its ${data.length} bytes`;
  // A header has no marker, so its values must show that it is one.
  const pressure = HEADER.surfacePressure(data) / generation.surfacePressurePerBar;
  if (records.length === 0 || pressure < SURFACE_PRESSURES.min || pressure > SURFACE_PRESSURES.max)
    throw formatError(finding);
  draft.warn(`${finding}, so only the first ${records.length} are read`);
  return { records, isWhole: false };
}

/** Sorts a dive's records into samples and positions. */
export function profileOf(generation: Generation, data: Uint8Array, draft: Draft): Profile {
  const { records, isWhole } = recordsIn(generation, data, draft);
  const profile: Profile = { samples: [], fixes: [], isWhole };
  let location: Location | undefined;
  records.forEach((record, place) => {
    const type = typeOf(generation, record);
    const hasTankBits = (type & HAS_TANK_BITS) !== 0;
    if (type === KNOWN_TYPE.sample || hasTankBits) {
      profile.samples.push({ record, offset: generation.headerSize + place * record.length, hasTankBits, location });
      location = undefined;
    } else if (type === KNOWN_TYPE.position) {
      const position = readFields(POSITION, record);
      if (position.latitude === 0 && position.longitude === 0) return;
      location = position;
      profile.fixes.push({ location, after: profile.samples.length });
    } else draft.warn(`Records of the unknown type ${hexNumber(type)} were passed over`);
  });
  return profile;
}
