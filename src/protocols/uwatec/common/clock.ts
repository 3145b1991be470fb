import type { ClockPair } from '../../../driver/index.js';

export const TICKS_PER_SECOND = 2;

/** What a device's clock would have read at `then`, had it run as it does `now`. */
const reckonedBack = (then: ClockPair, now: ClockPair): number =>
  now.deviceTime - TICKS_PER_SECOND * Math.max(0, now.hostTime - then.hostTime);

/** Whether the clock has been past `stamp` ever since `then`, as far as two readings show. If so, newer dives are later. */
export const hasStayedPast = (stamp: number, then: ClockPair, now: ClockPair): boolean =>
  Math.min(then.deviceTime, reckonedBack(then, now)) > stamp;

/** Whether two readings are of one clock that has run on: to within a minute, and a drift of one part in a thousand. */
export const isSameClock = (then: ClockPair, now: ClockPair): boolean =>
  Math.abs(reckonedBack(then, now) - then.deviceTime) / TICKS_PER_SECOND <= 60 + (now.hostTime - then.hostTime) / 1000;
