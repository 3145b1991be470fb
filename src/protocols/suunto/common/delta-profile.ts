import {
  addEvent, field, formatError, fromFeet, gasOf, i8, section, u8, type Draft, type Gas, type Sample,
  type SampleEventType
} from '../../../driver/index.js';
import { END_OF_DIVE, type DiveShape } from './marked-ring.js';

/** The profile of the early Suuntos: each byte is a change of depth in feet, or else one of a few codes. */
export interface ProfileFormat extends DiveShape {
  codes: { first: number; last: number };
  events: Readonly<Record<number, SampleEventType>>;
  /** The code that is followed by a percentage of oxygen. */
  gasChange?: number;
  /** A change of this size goes on in the next byte. */
  longChange?: number;
}

type ProfileItem = { depth: number } | { code: number } | { oxygen: number };

interface Profile {
  items: ProfileItem[];
  depths: number[];
  /** A dive that breaks off has none. */
  trailer: Uint8Array | undefined;
  /** How many bytes follow the trailer. */
  surplus: number;
}

export const COMMON_EVENTS: ProfileFormat['events'] = { 0x7e: 'deco-stop', 0x7f: 'ceiling' };
export const AIR = 21;
const INTERVAL = field(3);

function readAsFarAsItGoes(data: Uint8Array, format: ProfileFormat): Profile {
  const items: ProfileItem[] = [];
  const depths: number[] = [];
  let feet = 0;
  let at = format.headerSize;
  while (at < data.length && data[at] !== END_OF_DIVE) {
    const [code, change] = [u8(data, at), i8(data, at++)];
    const goesOn = code === format.gasChange || Math.abs(change) === format.longChange;
    if (goesOn && at === data.length) break;
    if (code === format.gasChange) items.push({ oxygen: u8(data, at++) });
    else if (code >= format.codes.first && code <= format.codes.last) items.push({ code });
    else {
      feet += change + (Math.abs(change) === format.longChange ? i8(data, at++) : 0);
      depths.push(fromFeet(feet));
      items.push({ depth: fromFeet(feet) });
    }
  }
  const surplus = data.length - at - format.trailerSize;
  return { items, depths, trailer: surplus < 0 ? undefined : section(data, at, format.trailerSize), surplus };
}

export function readProfile(data: Uint8Array, format: ProfileFormat): Profile & { trailer: Uint8Array } {
  const { trailer, ...profile } = readAsFarAsItGoes(data, format);
  if (!trailer) throw formatError('Its profile has no end mark, or breaks off behind it');
  return { ...profile, trailer };
}

export function warnOfSurplus(draft: Draft, { surplus }: Profile): void {
  if (surplus > 0) draft.warn(`It goes on for ${surplus} bytes past its end, which are left out`);
}

export const deepest = ({ depths }: Profile): number | undefined =>
  depths.length > 0 ? depths.reduce((max, depth) => Math.max(max, depth), 0) : undefined;

export function addCodedEvent(draft: Draft, sample: Sample, { events }: ProfileFormat, code: number): void {
  const type = draft.decode('event', events, code);
  addEvent(sample, type ? { type } : { type: 'unknown', value: code });
}

interface Sampled {
  duration?: number;
  maxDepth: number | undefined;
  gases: Gas[];
  trailer: Uint8Array | undefined;
}

interface Known {
  /** In percent, and absent for a dive without gases. */
  firstOxygen: number | undefined;
  /** Only its date shows that a record without an end is a dive at all. */
  isDated: boolean;
}

/** Adds the samples of an Eon or Vyper, from the surface to the surface. A code belongs to the depth that follows it. */
export function addSamples(
  draft: Draft,
  data: Uint8Array,
  format: ProfileFormat,
  { firstOxygen, isDated }: Known,
): Sampled {
  const profile = isDated ? readAsFarAsItGoes(data, format) : readProfile(data, format);
  warnOfSurplus(draft, profile);
  const interval = INTERVAL(data);
  const oxygens = firstOxygen === undefined ? [] : [firstOxygen];
  const summary = (): Sampled => ({
    maxDepth: profile.trailer && deepest(profile),
    gases: oxygens.map((oxygen) => gasOf(oxygen)),
    trailer: profile.trailer,
  });
  if (interval === 0) {
    draft.warn('Its sample interval is 0, so it has no samples and no duration');
    return summary();
  }
  const next = (): Sample => draft.add({ time: draft.samples.length * interval, depth: 0 });

  const surface = next();
  if (oxygens.length > 0) surface.gas = 0;
  let sample = next();
  for (const item of profile.items) {
    if ('depth' in item) {
      sample.depth = item.depth;
      sample = next();
    } else if ('code' in item) addCodedEvent(draft, sample, format, item.code);
    else if (oxygens.length > 0) {
      if (!oxygens.includes(item.oxygen)) oxygens.push(item.oxygen);
      sample.gas = oxygens.indexOf(item.oxygen);
    }
  }
  if (profile.trailer) return { duration: profile.depths.length * interval, ...summary() };

  // The dive did not surface here, and how long and deep it went on is not known.
  draft.samples.pop();
  draft.warn(`The profile has no proper end, and is kept only up to ${draft.last!.time} s`);
  return summary();
}
