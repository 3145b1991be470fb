import { formatError, isFilled, type Dive } from '../../../driver/index.js';

export function checkIsWhole({ length }: Uint8Array): void {
  if (length % 8 !== 0) throw formatError(`Its ${length} bytes are not a logbook entry and whole pages`);
}

/** In metres from one sample to the next. */
const IMPOSSIBLE_JUMP = 8;
/** A dive of a few samples, far apart in time, may consist of such jumps. */
const MOST_TRUE_JUMPS = 8;

const isLetter = (code: number): boolean => (code >= 0x20 && code < 0x7f) || (code >= 0x09 && code <= 0x0d);

/** The formats have no marker or checksum. Other bytes give themselves away as blank or text, or by a profile that leaps about. */
export function checkIsDive(data: Uint8Array, { start, samples }: Dive): void {
  if (isFilled(data, data[0]!) || data.every(isLetter)) throw formatError('It is blank memory or text');
  const leaps = samples.filter(
    ({ depth = 0 }, index) => Math.abs(depth - (samples[index - 1]?.depth ?? 0)) > IMPOSSIBLE_JUMP,
  );
  if (!start && leaps.length > MOST_TRUE_JUMPS && 2 * leaps.length >= samples.length)
    throw formatError('It has neither a valid date nor a likely profile');
}
