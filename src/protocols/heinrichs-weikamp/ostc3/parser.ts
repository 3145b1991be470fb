import type { DecoModel, DiveMode, Sample, StartTime, Water } from '../../../dives/dive.js';
import { Draft } from '../../../dives/draft.js';
import { clockSeconds, wallTime } from '../../../dives/time.js';
import { hexNumber, startsWith } from '../../../streams/bytes.js';
import { formatError } from '../../../streams/errors.js';
import {
  converted,
  field,
  hundredths,
  i16le,
  readFields,
  section,
  tenths,
  thousandths,
  u16be,
  u16le,
  u8,
  type Field,
} from '../../../streams/fields.js';
import type { Parser } from '../../family.js';
import { GasList } from './gases.js';
import { FULL, HEADER_SIZE } from './logbook.js';
import { firmwareVersion, isFourthGeneration } from './models.js';
import { isEmpty, readProfile, type Context, type Quirks } from './samples.js';

/** The older version stamps a dive with its end, the newer with its start. */
const VERSION = { stampsEnd: 0x23, stampsStart: 0x24 };
const START_MARKER = [0xfa, 0xfa];

const STAMP = {
  year: converted(field(12), (year) => year + 2000),
  month: field(13),
  day: field(14),
  hour: field(15),
  minute: field(16),
};
const SUMMARY = {
  maxDepth: hundredths(field(17, u16le)),
  duration: ((header) => u16le(header, 19) * 60 + u8(header, 21)) satisfies Field,
  minTemperature: tenths(field(22, i16le)),
  surfacePressure: thousandths(field(24, u16le)),
  averageDepth: hundredths(field(73, u16le)),
};
const HEADER = {
  firmware: field(48, u16be),
  fourthGenerationFirmware: field(48, u16le),
  cns: hundredths(field(53, u16le)),
  setpoint: hundredths(field(60)),
  saltPercent: field(70),
  totalSeconds: field(75, u16le),
  gfLow: field(77),
  gfHigh: field(78),
  decoModel: field(79),
  mode: field(82),
};
const MODES: DiveMode[] = ['open-circuit', 'closed-circuit', 'gauge', 'freedive', 'semi-closed'];

/** 1.0.8: the fourth generation packs major, minor and patch into five bits each, above a beta bit. */
const FIRST_WITH_GOOD_DECO = (1 << 11) | (8 << 1);

function quirksOf(header: Uint8Array, isFourth: boolean): Quirks {
  const isBetween = (major: number, first: number, last: number): boolean =>
    !isFourth &&
    HEADER.firmware(header) >= firmwareVersion(major, first) &&
    HEADER.firmware(header) <= firmwareVersion(major, last);
  return {
    hasBadDeco: isFourth && HEADER.fourthGenerationFirmware(header) < FIRST_WITH_GOOD_DECO,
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
  const stamp = clockSeconds(readFields(STAMP, header));
  // Whole minutes, as on the device's own display.
  const lasted = FULL.version(header) === VERSION.stampsEnd ? Math.floor(HEADER.totalSeconds(header) / 60) * 60 : 0;
  return wallTime(stamp && stamp - lasted);
}

function waterOf(header: Uint8Array): Water | undefined {
  const salt = HEADER.saltPercent(header);
  return salt <= 4 ? { type: salt === 0 ? 'fresh' : 'salt', density: 1000 + 10 * salt } : undefined;
}

function decoModelOf(header: Uint8Array, draft: Draft): DecoModel | undefined {
  const [low, high] = [HEADER.gfLow(header), HEADER.gfHigh(header)];
  const models: DecoModel[] = [
    { type: 'buhlmann', gradientFactors: { low: 100, high: 100 } },
    { type: 'buhlmann', ...(low + high > 0 && { gradientFactors: { low, high } }) },
    { type: 'vpm' },
  ];
  return draft.decode('decompression model', models, HEADER.decoModel(header));
}

export const parser: Parser = ({ model, data }) => {
  const draft = new Draft();
  const header = section(data, 0, HEADER_SIZE);
  checkVersion(header, draft);
  const isFourth = isFourthGeneration(model);
  const mode = draft.decode('dive mode', MODES, HEADER.mode(header));
  const isLoop = mode === 'closed-circuit' || mode === 'semi-closed';
  const gases = new GasList(header, draft, isLoop, isFourth);
  const context: Context = { draft, gases, quirks: quirksOf(header, isFourth) };

  const begin = (first: Sample): void => {
    gases.begin(first);
    first.cns = HEADER.cns(header);
    if (isLoop) first.setpoint = HEADER.setpoint(header);
  };
  const profile = data.subarray(HEADER_SIZE);
  if (!isEmpty(profile)) readProfile(profile, context, begin);

  return draft.finish({
    start: startOf(header),
    ...readFields(SUMMARY, header),
    mode,
    decoModel: decoModelOf(header, draft),
    water: waterOf(header),
    location: context.location,
    // Without a profile there is no telling which of the gases that are off were breathed all the same.
    gases: isEmpty(profile) ? gases.all : gases.finish(),
  });
};
