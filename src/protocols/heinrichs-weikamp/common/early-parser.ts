import {
  Draft, field, formatError, hexNumber, hundredths, readFields, section, u16be, u16le, u8, type DecoModel, type Dive,
  type DiveMode, type DiveSummary, type Gas, type StartTime
} from '../../../driver/index.js';
import { firmwareText } from './firmware-version.js';
import { GasList } from './gases.js';
import { EARLY_EVENTS, type Context } from './sample-values.js';
import { checkSize, isEmpty, readSamples, salvageAfter, type SampleLayout } from './samples.js';
import {
  buhlmann, DESATURATION_TIME, isOnLoop, startBefore, SUMMARY, voltageAt, waterOf, wholeMinutes, yearOf
} from './summary.js';

/** One setting chooses both the dive mode and the decompression model. */
interface Program {
  mode: DiveMode;
  deco: 'none' | 'plain' | 'gradient-factors';
}

/** A dive format from before hwOS: the first OSTCs' and the Frog's. */
export interface EarlyFormat {
  headerSize: number;
  summaryAt: number;
  gasesIn(header: Uint8Array): Gas[];
  /** By their numbers. Without them, the header ends before the `EXTENSION`. */
  programs?: readonly Program[];
  /** What only this format's header tells. */
  ownValuesIn(header: Uint8Array): DiveSummary;
  profileSize?(header: Uint8Array): number | undefined;
}

const STAMP = { month: field(0), day: field(1), year: yearOf(2), hour: field(3), minute: field(4) };
export const FIRMWARE = field(32, u16be);
const HEADER = { firstGas: field(31), endVoltage: voltageAt(34), interval: field(36), densityPercent: field(43) };
const CHANNELS = { at: 37, types: [0, 1, 2, 3, 4, 5] };
const CHANNEL = { size: field(0, u8, 0xf0), divisor: field(0, u8, 0x0f) };
const EXTENSION = {
  averageDepth: hundredths(field(45, u16le)),
  totalSeconds: field(47, u16le),
  gfLow: field(49),
  gfHigh: field(50),
  program: field(51),
};
const NO_GAS = 0xff;

function firstGasOf(header: Uint8Array, gases: Gas[], draft: Draft): number | undefined {
  const number = HEADER.firstGas(header);
  if (gases[number - 1]) return number - 1;
  if (number !== NO_GAS) draft.warn(`The dive begins with gas ${number}, which does not exist`);
  return undefined;
}

function decoModelOf({ deco }: Program, header: Uint8Array): DecoModel {
  if (deco === 'none') return { type: 'none' };
  return deco === 'plain' ? buhlmann(100, 100) : buhlmann(EXTENSION.gfLow(header), EXTENSION.gfHigh(header));
}

const layoutOf = (header: Uint8Array): SampleLayout => ({
  interval: HEADER.interval(header),
  channels: CHANNELS.types.map((type) => ({
    type,
    size: CHANNEL.size(header, CHANNELS.at + type),
    divisor: CHANNEL.divisor(header, CHANNELS.at + type),
  })),
  events: EARLY_EVENTS,
});

function formatOf(version: number, formats: Record<number, EarlyFormat>): EarlyFormat {
  const format = formats[version];
  if (format) return format;
  throw formatError(`Its format version ${hexNumber(version)} is not known`);
}

/** The stamp is the dive's end. The duration leaves out time spent shallow, so it serves only for want of the total. */
export function earlyStart(
  header: Uint8Array,
  version: number,
  formats: Record<number, EarlyFormat>,
): StartTime | undefined {
  const { summaryAt, programs } = formatOf(version, formats);
  const lasted = programs ? wholeMinutes(EXTENSION.totalSeconds(header)) : SUMMARY.duration(header, summaryAt);
  return startBefore(readFields(STAMP, header, summaryAt), lasted);
}

export function parseEarlyDive(data: Uint8Array, version: number, formats: Record<number, EarlyFormat>): Dive {
  const format = formatOf(version, formats);
  const draft = new Draft();
  const header = section(data, 0, format.headerSize);
  const program = format.programs && draft.decode('dive mode', format.programs, EXTENSION.program(header));
  const presets = format.gasesIn(header);
  const isLoop = isOnLoop(program?.mode);
  const gases = new GasList(draft, { gases: presets, first: firstGasOf(header, presets, draft), isLoop });
  const context: Context = { draft, gases, quirks: {}, loop: isLoop ? program?.mode : undefined };

  const profile = data.subarray(format.headerSize);
  if (!isEmpty(profile)) {
    checkSize(profile, format.profileSize?.(header), draft);
    salvageAfter(header, draft, () => readSamples(profile, layoutOf(header), context, (first) => gases.begin(first)));
  }

  const endVoltage = HEADER.endVoltage(header);
  return draft.finish({
    start: earlyStart(header, version, formats),
    ...readFields(SUMMARY, header, format.summaryAt),
    averageDepth: format.programs && EXTENSION.averageDepth(header),
    mode: program?.mode,
    decoModel: program && decoModelOf(program, header),
    water: waterOf(HEADER.densityPercent(header) - 100),
    ...format.ownValuesIn(header),
    desaturationTime: DESATURATION_TIME(header, format.summaryAt),
    batteries: endVoltage === undefined ? undefined : [{ endVoltage }],
    firmware: firmwareText(FIRMWARE(header)),
    gases: isEmpty(profile) ? gases.all : gases.finish(),
  });
}
