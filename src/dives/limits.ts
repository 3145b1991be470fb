import { hexNumber } from '../streams/bytes/bytes.js';
import { formatError } from '../streams/errors.js';

/** Bounds far above any real dive. They turn a corrupt length into a quick refusal. */
export const LIMITS = {
  /** The bytes of one dive, which is also the most that a device may announce for one. */
  recordSize: 16 * 2 ** 20,
  samples: 1_000_000,
} as const;

export function checkRecordSize(size: number): void {
  if (size <= LIMITS.recordSize) return;
  throw formatError(`A dive of ${size} (${hexNumber(size)}) bytes is past the limit of ${LIMITS.recordSize}`);
}
