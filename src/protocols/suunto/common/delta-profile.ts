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
  trailer: Uint8Array;
  /** How many bytes follow the trailer. */
  surplus: number;
}

export const COMMON_EVENTS: ProfileFormat['events'] = { 0x7e: 'deco-stop', 0x7f: 'ceiling' };
export const AIR = 21;
const INTERVAL = field(3);

export function readProfile(data: Uint8Array, format: ProfileFormat): Profile {
  const items: ProfileItem[] = [];
  const depths: number[] = [];
  let feet = 0;
  let at = format.headerSize;
  while (data[at] !== END_OF_DIVE) {
    if (at >= data.length) throw formatError('Its profile has no end mark');
    const [code, change] = [u8(data, at), i8(data, at++)];
    if (code === format.gasChange) items.push({ oxygen: u8(data, at++) });
    else if (code >= format.codes.first && code <= format.codes.last) items.push({ code });
    else {
      feet += change + (Math.abs(change) === format.longChange ? i8(data, at++) : 0);
      depths.push(fromFeet(feet));
      items.push({ depth: fromFeet(feet) });
    }
  }
  return {
    items,
    depths,
    trailer: section(data, at, format.trailerSize),
    surplus: data.length - at - format.trailerSize,
  };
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
  trailer: Uint8Array;
}

/**
 * Adds the samples of an Eon or Vyper, from the surface to the surface. A code belongs to the depth that follows it.
 * `firstOxygen` is in percent, and absent for a dive without gases.
 */
export function addSamples(draft: Draft, data: Uint8Array, format: ProfileFormat, firstOxygen?: number): Sampled {
  const profile = readProfile(data, format);
  warnOfSurplus(draft, profile);
  const interval = INTERVAL(data);
  const oxygens = firstOxygen === undefined ? [] : [firstOxygen];
  const summary = (): Sampled => ({
    maxDepth: deepest(profile),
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
  return { duration: profile.depths.length * interval, ...summary() };
}
