// What a header tells of the diver and of the device, beside the dive itself.
import {
  f32le, field, ifAny, readFields, u16le, type Battery, type DiveSummary, type TissueLoads
} from '../../../driver/index.js';
import { firmwareText } from '../common/firmware-version.js';
import { DESATURATION_TIME, unlessBlank, voltageAt } from '../common/summary.js';
import { FIRMWARE, FULL } from './logbook.js';

/** Major, minor and patch in five bits each, above a beta bit. */
export const FOURTH_GENERATION_FIRMWARE = field(48, u16le);
const VERSION = {
  major: field(48, u16le, 0xf800),
  minor: field(48, u16le, 0x07c0),
  patch: field(48, u16le, 0x003e),
  beta: field(48, u16le, 0x0001),
};

const COUNTS = { number: unlessBlank(80), beginCns: unlessBlank(53, 100), endCns: unlessBlank(71, 100) };
const BATTERY = { endVoltage: voltageAt(50), percent: field(59) };
/** Older firmware of the fourth generation keeps a rebreather setting, 0 to 2, in the place of the charge. */
const LAST_LOOP_SETTING = 2;
const TISSUES = { nitrogenAt: 99, heliumAt: 179, count: 16, size: 4, mostBar: 40 };

function fourthGenerationText(header: Uint8Array): string {
  const { major, minor, patch, beta } = readFields(VERSION, header);
  return `${major}.${minor}.${patch}${beta ? ' beta' : ''}`;
}

function batteryIn(header: Uint8Array, isFourth: boolean): Battery | undefined {
  const { endVoltage, percent } = readFields(BATTERY, header);
  const isCharge = percent > (isFourth ? LAST_LOOP_SETTING : 0) && percent <= 100;
  return ifAny({ endVoltage, endCharge: isCharge ? percent / 100 : undefined });
}

/** Helium that was once breathed decays for ever. Adding 0 takes the sign off a zero. */
const toMicrobar = (bar: number): number => Math.round(bar * 1e6) / 1e6 + 0;

const loadsAt = (header: Uint8Array, at: number): number[] =>
  Array.from({ length: TISSUES.count }, (_, index) => toMicrobar(f32le(header, at + index * TISSUES.size)));

function tissuesIn(header: Uint8Array): TissueLoads | undefined {
  const [nitrogen, helium] = [loadsAt(header, TISSUES.nitrogenAt), loadsAt(header, TISSUES.heliumAt)];
  const areLoads = [...nitrogen, ...helium].every((bar) => bar >= 0 && bar < TISSUES.mostBar);
  return areLoads && nitrogen.some((bar) => bar > 0) ? { nitrogen, helium } : undefined;
}

export function stateIn(header: Uint8Array, isFourth: boolean): DiveSummary {
  const battery = batteryIn(header, isFourth);
  return {
    ...readFields(COUNTS, header),
    // The fourth generation has the field, and never fills it.
    desaturationTime: isFourth ? undefined : DESATURATION_TIME(header, FULL.summaryAt),
    endTissues: tissuesIn(header),
    batteries: battery && [battery],
    firmware: isFourth ? fourthGenerationText(header) : firmwareText(FIRMWARE(header)),
  };
}
