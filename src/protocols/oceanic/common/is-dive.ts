import { formatError, type Dive } from '../../../driver/index.js';

export function checkIsWhole({ length }: Uint8Array): void {
  if (length % 8 !== 0) throw formatError(`Its ${length} bytes are not a logbook entry and whole pages`);
}

/** In metres from one sample to the next. */
const IMPOSSIBLE_JUMP = 8;

/** The formats have no marker or checksum. Other bytes give themselves away by a profile that leaps about. */
export function checkIsDive({ start, samples }: Dive): void {
  const leaps = samples.filter(
    ({ depth = 0 }, index) => Math.abs(depth - (samples[index - 1]?.depth ?? 0)) > IMPOSSIBLE_JUMP,
  );
  if (!start && 2 * leaps.length >= samples.length)
    throw formatError('It has neither a valid date nor a likely profile');
}
