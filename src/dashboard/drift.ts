import type { ClockPair } from '../index.js';

const DAY = 86_400;

/** A clock that is out by more than this share of the time was set or stopped, which is no drift. */
const GREATEST_DRIFT = 0.01;

/**
 * How a device's clock has run against the computer's. Such a clock has no epoch, so this takes another reading, of
 * which the furthest in time is the most exact.
 */
export function driftText(now: ClockPair, others: ClockPair[]): string {
  const distance = ({ hostTime }: ClockPair): number => Math.abs(now.hostTime - hostTime);
  const [other] = others.filter((pair) => distance(pair) >= DAY).sort((a, b) => distance(b) - distance(a));
  if (!other) return 'needs a second day';
  const ticksPerSecond = (now.deviceTime - other.deviceTime) / (now.hostTime - other.hostTime);
  // The clocks are meant to tick a whole number of times a second.
  const drift = ticksPerSecond / Math.max(1, Math.round(ticksPerSecond)) - 1;
  if (Math.abs(drift) > GREATEST_DRIFT) return 'the clock was reset';
  return `${drift < 0 ? '−' : '+'}${Math.abs(drift * DAY).toFixed(1)} s a day`;
}
