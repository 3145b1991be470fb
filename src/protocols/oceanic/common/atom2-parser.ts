import {
  bcd, field, formatError, gasOf, readFields, u16le, u8, wallTime, type Dive, type Draft, type Gas, type RawDive,
  type StartTime
} from '../../../driver/index.js';
import { fullYear } from './atom2-dates.js';
import type { Format } from './atom2-formats.js';
import { fromSixteenths, readFreedive, readScuba } from './atom2-samples.js';

const ERASED = 0xffff;
const FREEDIVER = { seconds: bcd(2), minutes: bcd(3), maxDepth: field(4, u16le) };

export function startIn(
  { data, downloadedAt }: Pick<RawDive, 'data' | 'downloadedAt'>,
  format: Format,
): StartTime | undefined {
  const stored = readFields(format.date, data);
  const downloadYear = format.hasWholeYear ? undefined : Number(downloadedAt?.slice(0, 4));
  return wallTime({ ...stored, year: fullYear(stored.year, downloadYear) });
}

function gasesOf(
  data: Uint8Array,
  { count, at, amongInitial = 4, stride = 1, heliumAt, shift, air }: Format['gases'],
  initialAt: number,
): Gas[] {
  const oxygenAt = at ?? initialAt + amongInitial;
  const base = shift?.(data) ?? 0;
  return Array.from({ length: count(data) }, (_, gas) => {
    const oxygen = u8(data, base + oxygenAt + gas * stride);
    return gasOf(oxygen === 0 || oxygen === air ? 21 : oxygen, heliumAt && u8(data, base + heliumAt + gas));
  });
}

function recordedDuration(data: Uint8Array, { footer }: Format, footerAt: number): number | undefined {
  const seconds = footer.duration?.(data, footerAt);
  return seconds === 0 || seconds === ERASED ? undefined : seconds;
}

/** Reads a dive in the Atom 2.0's format, or in any that descends from it. */
export function parseDive(raw: RawDive, format: Format, draft: Draft): Dive {
  const { data } = raw;
  const { headerSize, footer, isFreediver, initialAt = headerSize - 8 } = format;
  const end = data.length - (isFreediver ? 0 : footer.size);
  if (end < headerSize) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  const start = startIn(raw, format);

  if (isFreediver) {
    readFreedive(draft, data.subarray(headerSize), format, format.interval(data));
    const { minutes, seconds, maxDepth } = readFields(FREEDIVER, data);
    return draft.finish({
      start,
      duration: minutes * 60 + seconds,
      maxDepth: fromSixteenths(maxDepth),
      mode: 'freedive',
    });
  }

  const mode = draft.decode('dive mode', format.modes, format.mode?.(data) ?? 0);
  const gases = mode === 'freedive' ? [] : gasesOf(data, format.gases, initialAt);
  if (mode === 'freedive') readFreedive(draft, data.subarray(headerSize, end), format, 1);
  else draft.salvage(() => readScuba(draft, data, { format, initialAt, end, gases }));
  return draft.finish({
    start,
    duration: recordedDuration(data, format, end) ?? draft.last?.time,
    maxDepth: fromSixteenths(footer.maxDepth(data, end)),
    averageDepth: footer.averageDepth && fromSixteenths(footer.averageDepth(data, end)),
    mode,
    water: format.isFreshWater && { type: format.isFreshWater(data) ? 'fresh' : 'salt' },
    gases,
  });
}
