import { field, hundredths, type DiveSummary, type Gas, type Parser } from '../../../driver/index.js';
import { FIRMWARE, parseEarlyDive, type EarlyFormat } from '../common/early-parser.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { mixAt } from '../common/gases.js';

export const VERSION = field(2);
export const SUMMARY_AT = 3;

const GASES_AT = [19, 21, 23, 25, 27];
const ENABLED_GASES = field(53);
const END_CNS = hundredths(field(44));
const FIRST_WITH_CNS = firmwareVersion(1, 84);

const gasesIn = (header: Uint8Array): Gas[] => GASES_AT.map((at) => mixAt(header, at));

const ownValuesIn = (header: Uint8Array): DiveSummary => ({
  endCns: FIRMWARE(header) >= FIRST_WITH_CNS ? END_CNS(header) : undefined,
});

export const FORMATS: Record<number, EarlyFormat> = {
  0x20: { headerSize: 47, summaryAt: SUMMARY_AT, gasesIn, ownValuesIn },
  0x21: {
    headerSize: 57,
    summaryAt: SUMMARY_AT,
    gasesIn: (header) =>
      gasesIn(header).map(({ oxygen, helium }, index) => ({
        oxygen,
        helium,
        enabled: (ENABLED_GASES(header) & (1 << index)) !== 0,
      })),
    ownValuesIn,
    programs: [
      { mode: 'open-circuit', deco: 'plain' },
      { mode: 'gauge', deco: 'none' },
      { mode: 'closed-circuit', deco: 'plain' },
      { mode: 'freedive', deco: 'none' },
      { mode: 'open-circuit', deco: 'gradient-factors' },
      { mode: 'closed-circuit', deco: 'gradient-factors' },
      { mode: 'semi-closed', deco: 'gradient-factors' },
    ],
  },
};

export const parser: Parser = ({ data }) => parseEarlyDive(data, VERSION(data), FORMATS);
