import { gasOf, u8, type Parser } from '../../../driver/index.js';
import { parseEarlyDive, type EarlyFormat } from '../common/early-parser.js';
import { HEADER_SIZE } from '../common/slots.js';
import { HEADER, profileSize, SUMMARY_AT } from './header.js';

const OXYGEN_AT = [25, 27, 29];

export const FORMATS: Record<number, EarlyFormat> = {
  0x22: {
    headerSize: HEADER_SIZE,
    summaryAt: SUMMARY_AT,
    gasesIn: (header) => OXYGEN_AT.map((at) => gasOf(u8(header, at))),
    ownValuesIn: (header) => ({ number: HEADER.number(header) }),
    profileSize,
    programs: [
      { mode: 'open-circuit', deco: 'plain' },
      { mode: 'open-circuit', deco: 'gradient-factors' },
      { mode: 'freedive', deco: 'none' },
    ],
  },
};

export const parser: Parser = ({ data }) => parseEarlyDive(data, HEADER.version(data), FORMATS);
