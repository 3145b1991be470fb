// The headers of the dives of the d9 and vyper2 families.
import {
  converted, field, minutes, readFields, u16le, type CalendarTime, type Field
} from '../../../../driver/index.js';

export interface GasTable {
  at: number;
  count: number;
  /** Each is a block with oxygen and helium. Otherwise it is one byte of oxygen. */
  hasHelium: boolean;
  /** How many of them, at its start, are a rebreather's. */
  diluents: number;
}

export interface Format {
  /** Where the date and time are, which are also the fingerprint. */
  startAt: number;
  start: Record<keyof CalendarTime, Field>;
  duration: Field;
  interval: Field;
  mode: Field;
  conservatism: Field;
  gases: GasTable;
  /** The `gasIndex` that the dive begins on. Without it, that is the first. */
  firstGas?: Field;
  /** Where the list of channels is, which the profile follows. */
  channelsAt: number;
  switchHasSetpoint?: boolean;
  /** Some dives have another block ahead of the profile. */
  mayHaveExtraBlock?: boolean;
}

/** A device keeps its dives through a firmware update, so each dive has a tag that tells its format. */
export type Formats = (tag: number) => Format;

export const START_SIZE = 7;
export const GAS_BLOCK_SIZE = 6;
const TAG = { threeGases: 0x1871c063, longer: 0x18724062, longerDx: 0x18924062 } as const;

const TIME_FIRST = {
  hour: field(0),
  minute: field(1),
  second: field(2),
  year: field(3, u16le),
  month: field(5),
  day: field(6),
};
const DATE_FIRST = {
  year: field(0, u16le),
  month: field(2),
  day: field(3),
  hour: field(4),
  minute: field(5),
  second: field(6),
};

export const startOf = ({ start, startAt }: Format, data: Uint8Array): CalendarTime => readFields(start, data, startAt);

/** The device numbers its diluents and its other gases apart, and a Dive has them in one list. */
export const gasIndex = (number: number, isDiluent: boolean, diluents: number): number =>
  isDiluent ? number : number + diluents;

const aroundNeutral = (offset: number): Field => converted(field(offset), (setting) => setting - 2);

const gasBlocks = (at: number, count: number, diluents = 0): Pick<Format, 'gases' | 'channelsAt'> => ({
  gases: { at, count, hasHelium: true, diluents },
  channelsAt: at + count * GAS_BLOCK_SIZE,
});

export const d9Format: Formats = () => ({
  startAt: 0x11,
  start: TIME_FIRST,
  duration: minutes(field(0x0b, u16le)),
  interval: field(0x18),
  mode: field(0x19),
  conservatism: field(0x1e),
  gases: { at: 0x21, count: 3, hasHelium: false, diluents: 0 },
  channelsAt: 0x3a,
});

export const d4Format: Formats = (tag) => ({ ...d9Format(tag), duration: field(0x0b, u16le), channelsAt: 0x3b });

export const helo2Format: Formats = () => ({
  startAt: 0x17,
  start: TIME_FIRST,
  duration: minutes(field(0x0d, u16le)),
  interval: field(0x1e),
  mode: field(0x1f),
  conservatism: aroundNeutral(0x23),
  firstGas: field(0x26),
  ...gasBlocks(0x54, 8),
  mayHaveExtraBlock: true,
});

export const d4iFormat: Formats = (tag) => ({
  startAt: 0x13,
  start: DATE_FIRST,
  duration: field(0x0d, u16le),
  mode: field(0x1d),
  interval: field(0x1e),
  conservatism: aroundNeutral(0x21),
  firstGas: field(tag === TAG.longer ? 0x2d : 0x28),
  ...gasBlocks(tag === TAG.longer ? 0x67 : 0x5f, 1),
});

export const d6iFormat: Formats = (tag) => ({
  ...d4iFormat(tag),
  ...(tag === TAG.longer ? gasBlocks(0x67, 3) : gasBlocks(0x5f, tag === TAG.threeGases ? 3 : 2)),
  switchHasSetpoint: tag === TAG.longer,
});

export const vyperNovoFormat: Formats = (tag) => ({ ...d6iFormat(tag), switchHasSetpoint: true });

export const d9txFormat: Formats = (tag) => ({ ...d4iFormat(tag), ...gasBlocks(0x87, 8) });

const DX_DILUENTS = 3;

export const dxFormat: Formats = (tag) => ({
  startAt: 0x17,
  start: DATE_FIRST,
  duration: field(0x0d, u16le),
  mode: field(0x21),
  interval: field(0x22),
  conservatism: aroundNeutral(0x25),
  firstGas: converted(field(0x31), (gas) => gasIndex(gas & 0x7f, gas >= 0x80, DX_DILUENTS)),
  ...gasBlocks(tag === TAG.longerDx ? 0xc3 : 0xc1, 11, DX_DILUENTS),
  switchHasSetpoint: true,
});
