import type { DecoModel } from '../../../driver/index.js';

/** How the records of a profile are sent. */
export interface RecordFormat {
  size: number;
  perAnswer: number;
}

export interface Generation {
  commands: {
    identity: number;
    range: number;
    header: number;
    records: number;
    setClock?: number;
    bootloader?: number;
  };
  identitySize: number;
  headerSize: number;
  /** Before APOS 4, if it can run that. */
  records: RecordFormat;
  /** It runs the APOS firmware, whose records have a type and whose headers tell the version. */
  runsApos: boolean;
  surfacePressurePerBar: number;
  algorithms: readonly DecoModel['type'][];
}

export const IDIVE: Generation = {
  commands: { identity: 0x10, range: 0x98, header: 0xa0, records: 0xa8 },
  identitySize: 10,
  headerSize: 50,
  records: { size: 42, perAnswer: 1 },
  runsApos: false,
  surfacePressurePerBar: 1000,
  // The last runs both, and a Dive has room for one.
  algorithms: ['buhlmann', 'vpm', 'buhlmann'],
};

export const IX3M: Generation = {
  ...IDIVE,
  commands: { identity: 0x11, range: 0x78, header: 0x79, records: 0x7a, setClock: 0x13, bootloader: 0x0a },
  identitySize: 26,
  headerSize: 54,
  records: { size: 54, perAnswer: 1 },
  runsApos: true,
  surfacePressurePerBar: 10_000,
};

export const IX3M_2: Generation = { ...IX3M, algorithms: ['buhlmann', 'buhlmann', 'buhlmann', 'vpm'] };

export const APOS4_RECORDS: RecordFormat = { size: 64, perAnswer: 3 };

/** Version 4.0.10 is 40010000, plus a build number. */
export const isApos4 = ({ runsApos }: Generation, firmware: number): boolean => runsApos && firmware >= 40_000_000;

/** The device's firmware decides, also for dives that an older one recorded. */
export const recordsOf = (generation: Generation, firmware: number): RecordFormat =>
  isApos4(generation, firmware) ? APOS4_RECORDS : generation.records;
