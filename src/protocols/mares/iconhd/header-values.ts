import {
  BAR_PER_ATMOSPHERE, converted, field, fromPsi, LITRES_PER_CUBIC_FOOT, readFields, u16le, u32le, wallTime, type Gas,
  type StartTime, type Tank
} from '../../../driver/index.js';

/** Pressures in hundredths of a bar; the size in litres and bar, or in cubic feet and psi. */
type StoredTank = Record<'begin' | 'end' | 'volume' | 'workPressure', number>;

/** What a slot with no transmitter may hold as its end pressure. */
const UNSET_PRESSURE = 36_000;

/** The entries ahead of the first that is not in use. Mares keeps those in use at the front. */
export function leading<T>(slots: readonly T[], isInUse: (slot: T) => boolean): T[] {
  const end = slots.findIndex((slot) => !isInUse(slot));
  return slots.slice(0, end < 0 ? undefined : end);
}

function sizeOf({ volume, workPressure }: StoredTank, isMetric: boolean): Tank {
  if (isMetric) return { sizeUnits: 'metric', volume: volume || undefined, workPressure: workPressure || undefined };
  if (workPressure === 0) return {};
  const bar = fromPsi(workPressure);
  return {
    sizeUnits: 'imperial',
    volume: (volume * LITRES_PER_CUBIC_FOOT * BAR_PER_ATMOSPHERE) / bar,
    workPressure: bar,
  };
}

export function tanksOf(slots: readonly StoredTank[], gases: readonly Gas[], isMetric: boolean): Tank[] {
  return leading(slots, ({ begin, end }) => begin !== 0 || (end !== 0 && end !== UNSET_PRESSURE)).map(
    (slot, index) => ({
      gas: index < gases.length ? index : undefined,
      ...sizeOf(slot, isMetric),
      beginPressure: slot.begin / 100,
      endPressure: slot.end / 100,
    }),
  );
}

/** Sampling goes on at the surface until a time-out ends the dive. A log shorter than that tells no duration. */
export const timeUnderWater = (sampled: number, surfaceTimeout = 180): number | undefined =>
  sampled >= surfaceTimeout ? sampled - surfaceTimeout : undefined;

const RING_START = {
  hour: field(0, u16le),
  minute: field(2, u16le),
  day: field(4, u16le),
  month: converted(field(6, u16le), (month) => month + 1),
  year: converted(field(8, u16le), (year) => year + 1900),
};
const OBJECT_START = {
  hour: field(8, u32le, 0x1f),
  minute: field(8, u32le, 0x7e0),
  day: field(8, u32le, 0xf800),
  month: field(8, u32le, 0xf0000),
  year: field(8, u32le, 0xfff00000),
};

export const ringStart = (header: Uint8Array, at: number): StartTime | undefined =>
  wallTime(readFields(RING_START, header, at));

export const objectStart = (header: Uint8Array): StartTime | undefined => wallTime(readFields(OBJECT_START, header));
