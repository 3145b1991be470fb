import { bytes, littleEndian, u32le, type ClockPair } from '../../../driver/index.js';
import { NEVER, type Place } from './log-reader.js';

/** What a checkpoint has where a key has a fingerprint: enough to check the place before it is trusted. */
export interface Mark {
  place: Place;
  /** The clocks at a download that reached the end of the log. */
  clock?: ClockPair;
}

/** Users also have marks that end after the offset. */
const SIZES = { shortest: 8, withEarliest: 12, withClock: 20 };

export function writeMark({ place: { stamp, offset, earliest }, clock }: Mark): Uint8Array {
  const words = [stamp, offset, earliest, ...(clock ? [clock.deviceTime, clock.hostTime] : [])];
  return bytes(...words.map((word) => littleEndian(word, 4)));
}

export function readMark(mark: Uint8Array | undefined): Mark | undefined {
  if (!mark || !Object.values(SIZES).includes(mark.length)) return undefined;
  const earliest = mark.length >= SIZES.withEarliest ? u32le(mark, 8) : NEVER;
  return {
    place: { stamp: u32le(mark, 0), offset: u32le(mark, 4), earliest },
    ...(mark.length === SIZES.withClock && { clock: { deviceTime: u32le(mark, 12), hostTime: u32le(mark, 16) } }),
  };
}
