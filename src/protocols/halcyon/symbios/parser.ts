import {
  Draft, field, hundredths, instant, readFields, u16be, u16le, u32le, wallTime, type DiveMode, type DiveSummary,
  type Parser, type Sample, type StartTime
} from '../../../driver/index.js';
import { Equipment } from './equipment.js';
import { HEADER, headerOf, recordsIn, type RecordName } from './records.js';
import { SAMPLE_READERS } from './samples.js';

/** The clock counts seconds from the start of 2021, in UTC. */
const EPOCH = Date.UTC(2021, 0) / 1000;
const ERASED = 0xffffffff;
const NO_TIME = [0, ERASED];
const FIRST_VERSION_WITH_ZONE = 0x0109;

/** Mode 2 has a fixed setpoint, and mode 3 is sidemount. */
const MODES: DiveMode[] = ['open-circuit', 'closed-circuit', 'closed-circuit', 'open-circuit', 'gauge'];

const GRADIENT_FACTORS = { low: field(2), high: field(3) };
const VERSION = field(2, u16be);
const END = field(8, u32le);
const TOTALS = { endCns: hundredths(field(2)), otu: field(4, u16le) };
const FIRMWARE = [field(5), field(6), field(7)];

const OUTSIDE_SAMPLES: (RecordName | undefined)[] = ['version', 'header', 'footer'];

/** The first record of each kind. */
type Firsts = Partial<Record<RecordName, Uint8Array>>;

function startOf(header: Uint8Array, { version }: Firsts): StartTime | undefined {
  const start = HEADER.start(header);
  if (NO_TIME.includes(start)) return undefined;
  if (!version || VERSION(version) < FIRST_VERSION_WITH_ZONE) return instant(EPOCH + start);
  const utcOffset = HEADER.zoneHours(header) * 3600;
  return wallTime(EPOCH + start + utcOffset, utcOffset);
}

function durationOf(header: Uint8Array, { footer }: Firsts, draft: Draft): number | undefined {
  if (!footer || NO_TIME.includes(END(footer)) || HEADER.start(header) === ERASED) return draft.last?.time;
  const duration = END(footer) - HEADER.start(header);
  if (duration >= 0) return duration;
  draft.warn('The dive ends before it starts, so its duration is that of its samples');
  return draft.last?.time;
}

function maxDepthOf(samples: readonly Sample[]): number | undefined {
  const depths = samples.flatMap(({ depth }) => depth ?? []);
  return depths.length > 0 ? depths.reduce((deepest, depth) => Math.max(deepest, depth)) : undefined;
}

function firmwareOf(header: Uint8Array): string | undefined {
  const parts = FIRMWARE.map((part) => part(header));
  return parts.some((part) => part > 0) ? parts.join('.') : undefined;
}

/** A footer without an end was never filled in. */
const totalsOf = ({ footer }: Firsts): DiveSummary =>
  footer && !NO_TIME.includes(END(footer)) ? readFields(TOTALS, footer) : {};

export const parser: Parser = ({ data }) => {
  const draft = new Draft();
  const header = headerOf(data);
  const interval = HEADER.interval(header);
  if (interval === 0) draft.warn('The sample interval is 0, so the samples have no times');
  const equipment = new Equipment(draft);
  const firsts: Firsts = {};

  draft.salvage(() => {
    for (const { name, data: record } of recordsIn(data, (message) => draft.warn(message))) {
      if (name) firsts[name] ??= record;
      if (OUTSIDE_SAMPLES.includes(name)) continue;
      // Each depth opens a sample, but the first sample also takes the records ahead of its depth.
      const { last } = draft;
      const isOpen = last && !(name === 'depth' && last.depth !== undefined);
      const sample = isOpen ? last : draft.add({ time: (last?.time ?? 0) + interval });
      if (name) SAMPLE_READERS[name]?.(record, sample, equipment, draft);
    }
  });

  const { gradientFactors } = firsts;
  return draft.finish({
    number: HEADER.number(header) || undefined,
    start: startOf(header, firsts),
    duration: durationOf(header, firsts, draft),
    maxDepth: maxDepthOf(draft.samples),
    surfacePressure: HEADER.surfacePressure(header) || undefined,
    mode: draft.decode('dive mode', MODES, HEADER.mode(header)),
    decoModel: gradientFactors && { type: 'buhlmann', gradientFactors: readFields(GRADIENT_FACTORS, gradientFactors) },
    ...draft.positions(),
    ...totalsOf(firsts),
    firmware: firmwareOf(header),
    gases: equipment.gases,
    tanks: equipment.tanks.map((tank, index) => ({ ...tank, ...draft.pressuresOf(index) })),
  });
};
