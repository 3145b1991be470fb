import { converted, field, i16le, i8, minutes, tenths, u16le, u32le, type Field } from '../../../driver/index.js';
import { ALADIN_CODES, COM_CODES, GALILEO_CODES, PRO_CODES, TEC_CODES, type Code } from './codes.js';
import type { FormatName } from './models.js';

/** Where a header describes one gas, and the tank that holds it. */
export interface SlotFields {
  oxygen: Field;
  begin?: Field;
  end?: Field;
}

/** Where one byte of alarms has the bookmark and the gas. Its other bits are not read. */
interface AlarmMasks {
  bookmark?: number;
  gas?: number;
}

export interface Format {
  headerSize: number;
  /** In millibar above the surface's pressure. */
  maxPressure: Field;
  averagePressure?: Field;
  /** It is 0 where the dive is not a repetitive one. */
  surfaceInterval: Field;
  summary: { duration: Field; minTemperature: Field; maxTemperature?: Field; surfaceTemperature?: Field };
  utcOffset?: Field;
  settings?: Field;
  /** The Aladin Tec and Tec 2G set the freedive bit in other dives, and have no such mode. */
  hasFreedives?: boolean;
  slots: readonly SlotFields[];
  codes: readonly Code[];
  alarms: readonly AlarmMasks[];
  /** A whole pressure has its tank in its top four bits. */
  packsTank?: boolean;
}

const word = (offset: number): Field => field(offset, u16le);
const celsius = (offset: number): Field => tenths(field(offset, i16le));
const slot = (oxygen: number, begin: number, end: number): SlotFields => ({
  oxygen: word(oxygen),
  begin: word(begin),
  end: word(end),
});

const SMART = {
  maxPressure: word(18),
  surfaceInterval: minutes(word(26)),
  summary: { duration: minutes(word(20)), minTemperature: celsius(22) },
  alarms: [],
};

const LATER = {
  maxPressure: word(22),
  summary: {
    duration: minutes(word(26)),
    maxTemperature: celsius(28),
    minTemperature: celsius(30),
    surfaceTemperature: celsius(32),
  },
  utcOffset: converted(field(16, i8), (quarters) => quarters * 900),
};

const GALILEO = { ...LATER, averagePressure: word(24), surfaceInterval: minutes(word(38)) };
const GALILEO_ALARMS = [{ bookmark: 0x08 }, { gas: 0x60 }];

export const FORMATS: Record<FormatName, Format> = {
  pro: { ...SMART, headerSize: 92, slots: [{ oxygen: word(24) }], codes: PRO_CODES },
  com: { ...SMART, headerSize: 100, slots: [slot(24, 30, 32)], codes: COM_CODES },
  tec: {
    ...SMART,
    headerSize: 132,
    surfaceInterval: minutes(word(24)),
    slots: [slot(28, 34, 36), slot(30, 38, 40), slot(32, 42, 44)],
    codes: TEC_CODES,
  },
  aladinTec: {
    ...LATER,
    headerSize: 108,
    surfaceInterval: minutes(word(34)),
    summary: { ...LATER.summary, duration: minutes(word(24)), minTemperature: celsius(26) },
    settings: field(52, u32le),
    slots: [{ oxygen: word(30) }],
    codes: ALADIN_CODES,
    alarms: [{ bookmark: 0x04 }],
  },
  aladinTec2g: {
    ...LATER,
    headerSize: 116,
    averagePressure: word(24),
    surfaceInterval: minutes(word(40)),
    settings: field(60, u32le),
    slots: [{ oxygen: field(34) }, { oxygen: field(35) }, { oxygen: field(36) }],
    codes: ALADIN_CODES,
    alarms: [{ bookmark: 0x04 }, { gas: 0x18 }],
  },
  galileo: {
    ...GALILEO,
    headerSize: 152,
    settings: field(92, u32le),
    hasFreedives: true,
    slots: [slot(44, 56, 50), slot(46, 58, 52), slot(48, 60, 54)],
    codes: GALILEO_CODES,
    alarms: GALILEO_ALARMS,
  },
  trimix: {
    ...GALILEO,
    headerSize: 84,
    settings: field(68, u32le),
    hasFreedives: true,
    slots: [],
    codes: GALILEO_CODES,
    alarms: [...GALILEO_ALARMS, { gas: 0xf0 }],
    packsTank: true,
  },
};
