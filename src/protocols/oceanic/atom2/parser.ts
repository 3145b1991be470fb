import type { Dive, DiveMode, Gas, StartTime } from '../../../dives/dive.js';
import { Draft, gasOf } from '../../../dives/draft.js';
import type { RawDive } from '../../../dives/record.js';
import { wallTime } from '../../../dives/time.js';
import { formatError } from '../../../streams/errors.js';
import { bcd, field, readFields, u16le, u8 } from '../../../streams/fields.js';
import type { Parser } from '../../family.js';
import { PAGE_SIZE } from '../memory-map.js';
import { parseReactProDive } from '../veo250-parser.js';
import { fullYear } from './dates.js';
import { FORMAT, type Format } from './formats.js';
import { modelNumbered } from './models.js';
import { fromSixteenths, readFreedive, readScuba } from './samples.js';

const MODES: DiveMode[] = ['open-circuit', 'gauge', 'freedive'];
const FOOTER_MAX_DEPTH = field(4, u16le, 0x0fff);
const FREEDIVER = { seconds: bcd(2), minutes: bcd(3), maxDepth: field(4, u16le) };
const FREEDIVE_SAMPLE_SIZE = { freediver: 2, others: 4 };

function startOf({ data, downloadedAt }: RawDive, format: Format): StartTime | undefined {
  const stored = readFields(format.date, data);
  return wallTime({ ...stored, year: fullYear(stored.year, Number(downloadedAt?.slice(0, 4))) });
}

function gasesOf(
  data: Uint8Array,
  { count, at, amongInitial = 4, stride = 1, heliumAt }: Format['gases'],
  initialAt: number,
): Gas[] {
  const oxygenAt = at ?? initialAt + amongInitial;
  // Air is stored as 0.
  return Array.from({ length: count(data) }, (_, gas) =>
    gasOf(u8(data, oxygenAt + gas * stride) || 21, heliumAt && u8(data, heliumAt + gas)),
  );
}

function parseDive(raw: RawDive, format: Format, draft: Draft): Dive {
  const { data } = raw;
  const { headerSize, isFreediver, initialAt = headerSize - 8 } = format;
  const end = data.length - (isFreediver ? 0 : PAGE_SIZE);
  if (end < headerSize) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  const start = startOf(raw, format);

  if (isFreediver) {
    readFreedive(draft, data.subarray(headerSize), FREEDIVE_SAMPLE_SIZE.freediver, format.interval(data));
    const { minutes, seconds, maxDepth } = readFields(FREEDIVER, data);
    return draft.finish({
      start,
      duration: minutes * 60 + seconds,
      maxDepth: fromSixteenths(maxDepth),
      mode: 'freedive',
    });
  }

  const mode = draft.decode('dive mode', MODES, format.mode?.(data) ?? 0);
  const gases = mode === 'freedive' ? [] : gasesOf(data, format.gases, initialAt);
  if (mode === 'freedive') readFreedive(draft, data.subarray(headerSize, end), FREEDIVE_SAMPLE_SIZE.others, 1);
  else readScuba(draft, data, { format, initialAt, end, gases });
  return draft.finish({
    start,
    duration: draft.last?.time,
    maxDepth: fromSixteenths(FOOTER_MAX_DEPTH(data, end)),
    mode,
    water: format.isFreshWater && { type: format.isFreshWater(data) ? 'fresh' : 'salt' },
    gases,
  });
}

/** In metres from one sample to the next. */
const IMPOSSIBLE_JUMP = 8;

/** The format has no marker or checksum. Other bytes give themselves away by a profile that leaps about. */
function checkIsDive({ start, samples }: Dive, size: number): void {
  if (size % 8 !== 0) throw formatError(`Its ${size} bytes are not a logbook entry and whole pages`);
  const leaps = samples.filter(
    ({ depth = 0 }, index) => Math.abs(depth - (samples[index - 1]?.depth ?? 0)) > IMPOSSIBLE_JUMP,
  );
  if (!start && 2 * leaps.length >= samples.length)
    throw formatError('It has neither a valid date nor a likely profile');
}

export const parser: Parser = (raw) => {
  const draft = new Draft();
  const format = modelNumbered(raw.model)?.format;
  if (!format)
    draft.warn(
      `The model number ${raw.model} is not known, so the dive is read in the oldest format, which may be wrong`,
    );
  const dive = format === 'veo250' ? parseReactProDive(raw.data, draft) : parseDive(raw, format ?? FORMAT.basic, draft);
  checkIsDive(dive, raw.data.length);
  return dive;
};
