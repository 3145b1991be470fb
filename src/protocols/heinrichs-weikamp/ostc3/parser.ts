import {
  Draft, field, formatError, gasOf, hexNumber, hundredths, readFields, section, startsWith, u16le, type DecoModel,
  type DiveMode, type Parser, type Sample, type StartTime
} from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { GasList, type Presets } from '../common/gases.js';
import { HWOS_EVENTS, type Context, type Quirks } from '../common/sample-values.js';
import { checkSize, isEmpty, readSamples, salvageAfter } from '../common/samples.js';
import { HEADER_SIZE } from '../common/slots.js';
import {
  buhlmann, isOnLoop, START_MARKER, startBefore, SUMMARY, waterOf, wholeMinutes, yearOf
} from '../common/summary.js';
import { FIRMWARE, FULL, profileSize, UNSENT, type IndexFormat } from './logbook.js';
import { isFourthGeneration } from './models.js';
import { FOURTH_GENERATION_FIRMWARE, stateIn } from './state.js';

/** The older version stamps a dive with its end, the newer with its start. */
export const VERSION = { stampsEnd: 0x23, stampsStart: 0x24 };

const STAMP = { year: yearOf(0), month: field(1), day: field(2), hour: field(3), minute: field(4) };
const HEADER = {
  cns: hundredths(field(53, u16le)),
  setpoint: hundredths(field(60)),
  saltPercent: field(70),
  averageDepth: hundredths(field(73, u16le)),
  totalSeconds: field(75, u16le),
  gfLow: field(77),
  gfHigh: field(78),
  decoModel: field(79),
  mode: field(82),
};
const PRESETS = { at: 28, count: 5, size: 4 };
const PRESET = { oxygen: field(0), helium: field(1), role: field(3) };
const ROLE = { off: 0, first: 1 };
const PROFILE = { interval: field(3), channelCount: field(4), channelsAt: 5 };
const CHANNEL = { type: field(0), size: field(1), divisor: field(2) };
const CHANNEL_SIZE = 3;
const MODES: DiveMode[] = ['open-circuit', 'closed-circuit', 'gauge', 'freedive', 'semi-closed'];

/** The fourth generation's 1.0.8. */
const FIRST_WITH_GOOD_DECO = (1 << 11) | (8 << 1);

function quirksOf(header: Uint8Array, isFourth: boolean): Quirks {
  const isBetween = (major: number, first: number, last: number): boolean =>
    !isFourth && FIRMWARE(header) >= firmwareVersion(major, first) && FIRMWARE(header) <= firmwareVersion(major, last);
  return {
    hasBadDeco: isFourth && FOURTH_GENERATION_FIRMWARE(header) < FIRST_WITH_GOOD_DECO,
    listsAbsentPpo2: isBetween(3, 3, 8) || isBetween(10, 57, 63),
    hasFinePressure: isBetween(10, 40, 50),
  };
}

function checkVersion(header: Uint8Array, draft: Draft): void {
  const version = FULL.version(header);
  if (version === VERSION.stampsEnd || version === VERSION.stampsStart) return;
  const unknown = `Its format version ${hexNumber(version)} is not known`;
  if (version < VERSION.stampsEnd || !startsWith(header, START_MARKER)) throw formatError(unknown);
  draft.warn(`${unknown}, so it is read as the newest known one`);
}

function startOf(header: Uint8Array): StartTime | undefined {
  const lasted = FULL.version(header) === VERSION.stampsEnd ? wholeMinutes(HEADER.totalSeconds(header)) : 0;
  return startBefore(readFields(STAMP, header, FULL.summaryAt), lasted);
}

/** A short entry lacks the total time, by which a stamp of the dive's end is moved back. */
export function listedStart(format: IndexFormat, entry: Uint8Array): StartTime | undefined {
  if (format === FULL) return startOf(entry);
  const isStart = format.version(entry) === VERSION.stampsStart;
  return isStart ? startBefore(readFields(STAMP, entry, format.summaryAt), 0) : undefined;
}

function decoModelOf(header: Uint8Array, draft: Draft): DecoModel | undefined {
  const models: DecoModel[] = [
    buhlmann(100, 100),
    buhlmann(HEADER.gfLow(header), HEADER.gfHigh(header)),
    { type: 'vpm' },
  ];
  return draft.decode('decompression model', models, HEADER.decoModel(header));
}

function presetsOf(header: Uint8Array): Pick<Presets, 'gases' | 'first'> {
  const presets = Array.from({ length: PRESETS.count }, (_, index) =>
    readFields(PRESET, header, PRESETS.at + index * PRESETS.size),
  );
  const first = presets.findIndex(({ role }) => role === ROLE.first);
  return {
    gases: presets.map(({ oxygen, helium, role }) => ({ ...gasOf(oxygen, helium), enabled: role !== ROLE.off })),
    first: first < 0 ? undefined : first,
  };
}

function readProfile(profile: Uint8Array, context: Context, begin: (first: Sample) => void): void {
  const channels = Array.from({ length: PROFILE.channelCount(profile) }, (_, index) =>
    readFields(CHANNEL, profile, PROFILE.channelsAt + CHANNEL_SIZE * index),
  );
  const samples = profile.subarray(PROFILE.channelsAt + CHANNEL_SIZE * channels.length);
  readSamples(samples, { interval: PROFILE.interval(profile), channels, events: HWOS_EVENTS }, context, begin);
}

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const header = section(data, 0, HEADER_SIZE);
  checkVersion(header, draft);
  const isFourth = isFourthGeneration(model);
  const mode = draft.decode('dive mode', MODES, HEADER.mode(header));
  const isLoop = isOnLoop(mode);
  const gases = new GasList(draft, { ...presetsOf(header), isLoop, numbersDiluentsOn: isFourth });
  const context: Context = { draft, gases, quirks: quirksOf(header, isFourth), loop: isLoop ? mode : undefined };

  const begin = (first: Sample): void => {
    gases.begin(first);
    first.cns = HEADER.cns(header);
    if (isLoop) first.setpoint = HEADER.setpoint(header);
  };
  const profile = data.subarray(HEADER_SIZE);
  if (!isEmpty(profile)) {
    checkSize(profile, isFourth ? FULL.length(header) - UNSENT : profileSize(FULL, header), draft);
    salvageAfter(header, draft, () => readProfile(profile, context, begin));
  }

  return draft.finish({
    start: startOf(header),
    ...readFields(SUMMARY, header, FULL.summaryAt),
    averageDepth: HEADER.averageDepth(header),
    mode,
    decoModel: decoModelOf(header, draft),
    water: waterOf(HEADER.saltPercent(header)),
    ...draft.positions(),
    ...stateIn(header, isFourth),
    // Without a profile there is no telling which of the gases that are off were breathed all the same.
    gases: isEmpty(profile) ? gases.all : gases.finish(),
  });
};
