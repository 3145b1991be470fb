import { bytes, littleEndian, sameBytes, u32le, type ClockPair } from '../../../driver/index.js';
import { ENTRY } from '../common/aladin-record.js';
import { hasStayedPast, isSameClock } from '../common/clock.js';

/** What a checkpoint has where a key has a fingerprint. */
export interface Mark {
  /** The serial number and the model, as a record opens with them. */
  aladin: Uint8Array;
  /** The latest start among its dives. */
  stamp: number;
  clock: ClockPair;
}

const SIZE = ENTRY.at + 12;

export const aladinOf = (record: Uint8Array): Uint8Array => record.subarray(0, ENTRY.at);

export const writeMark = ({ aladin, stamp, clock }: Mark): Uint8Array =>
  bytes(aladin, ...[stamp, clock.deviceTime, clock.hostTime].map((word) => littleEndian(word, 4)));

export function readMark(mark: Uint8Array | undefined): Mark | undefined {
  if (mark?.length !== SIZE) return undefined;
  const word = (index: number): number => u32le(mark, ENTRY.at + 4 * index);
  return { aladin: aladinOf(mark), stamp: word(0), clock: { deviceTime: word(1), hostTime: word(2) } };
}

/** After a reset of the clock, the latest dive is an old one, and nothing can be left out by time. */
export const isUsable = ({ stamp, clock }: Mark): boolean => stamp < clock.deviceTime;

/** Whether the new dives are just those after the mark. In a log without dives, only the clock tells whose it is. */
export function holds(mark: Mark, [record]: readonly Uint8Array[], clock: ClockPair): boolean {
  const isSame = record ? sameBytes(aladinOf(record), mark.aladin) : isSameClock(mark.clock, clock);
  return isSame && hasStayedPast(mark.stamp, mark.clock, clock);
}
