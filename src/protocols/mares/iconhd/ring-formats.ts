import { converted, field, i16le, tenths, thousandths, u16le, u32le, type Field } from '../../../driver/index.js';

/** In the ring a dive is its length, its samples and then its header. Offsets here count from the header's start. */
interface Layout {
  headerSize: number;
  sampleSize: number;
  /** Five 16-bit numbers, which are also the fingerprint. */
  startAt: number;
  settings: Field;
  summary: {
    maxDepth: Field;
    surfacePressure: Field;
    minTemperature: Field;
    maxTemperature: Field;
    duration?: Field;
    averageDepth?: Field<number | undefined>;
    surfaceInterval?: Field<number | undefined>;
  };
  gasesAt?: number;
  /** With tanks, a block with a pressure follows every fourth sample. */
  tanksAt?: number;
  /** Each immersion is followed by its depths. */
  isApnea?: boolean;
}

export interface RingFormat {
  /** How much of a dive's end must be read to find its mode and its number of samples. */
  tailSize: number;
  type: Field;
  sampleCount: Field;
  layout: Layout;
  freediveLayout?: Layout;
}

export const FINGERPRINT_SIZE = 10;
export const LENGTH_SIZE = 4;
export const PRESSURE_BLOCK = { size: 8, every: 4 } as const;
export const MODE = { air: 0, gauge: 1, nitrox: 2, freedive: 3 } as const;

const temperature = (offset: number): Field => tenths(field(offset, i16le));
/** A word that is 0 or erased where there is no value, as for the interval ahead of a first dive. */
const recorded = (offset: number, convert: (value: number) => number): Field<number | undefined> =>
  converted(field(offset, u16le), (value) => (value === 0 || value === 0xffff ? undefined : convert(value)));

function scuba(headerSize: number, first: number, tanksAt?: number): Layout {
  return {
    headerSize,
    sampleSize: tanksAt === undefined ? 8 : 12,
    startAt: first + 0x02,
    settings: field(first + 0x0c, u16le),
    summary: {
      maxDepth: tenths(field(first, u16le)),
      surfacePressure: converted(field(first + 0x22, u16le), (eighths) => eighths / 8000),
      averageDepth: recorded(first + 0x26, (value) => value / 10),
      surfaceInterval: recorded(first + 0x2c, (minutes) => minutes * 60),
      minTemperature: temperature(first + 0x42),
      maxTemperature: temperature(first + 0x44),
    },
    gasesAt: first + 0x10,
    tanksAt: tanksAt === undefined ? undefined : first + tanksAt,
  };
}

const SMART_FREEDIVE: Layout = {
  headerSize: 0x2e,
  sampleSize: 6,
  startAt: 0x20,
  settings: field(0x08, u16le),
  summary: {
    duration: field(0x0c, u16le),
    surfacePressure: thousandths(field(0x18, u16le)),
    maxDepth: tenths(field(0x1a, u16le)),
    minTemperature: temperature(0x1c),
    maxTemperature: temperature(0x1e),
  },
};

const SMART_AIR_FREEDIVE: Layout = {
  headerSize: 0x30,
  sampleSize: 6,
  startAt: 0x22,
  settings: field(0x08, u16le),
  summary: {
    duration: field(0x0e, u16le),
    surfacePressure: thousandths(field(0x1a, u16le)),
    maxDepth: tenths(field(0x1c, u16le)),
    maxTemperature: temperature(0x1e),
    minTemperature: temperature(0x20),
  },
};

const APNEA_DURATION = field(0x24, u32le);

const APNEA: Layout = {
  headerSize: 0x50,
  sampleSize: 14,
  startAt: 0x40,
  settings: field(0x1c, u16le),
  summary: {
    duration: APNEA_DURATION,
    surfacePressure: thousandths(field(0x38, u16le)),
    maxDepth: tenths(field(0x3a, u16le)),
    maxTemperature: temperature(0x3c),
    minTemperature: temperature(0x3e),
  },
  isApnea: true,
};

/** The header opens with the type and the count. */
const countFirst = (layout: Layout): RingFormat => ({
  tailSize: layout.headerSize,
  type: field(0, u16le),
  sampleCount: field(2, u16le),
  layout,
});

/** The Smart models put them last, since the size of their header depends on the mode. */
const countLast = (tailSize: number, layout: Layout, freediveLayout?: Layout): RingFormat => ({
  tailSize,
  sampleCount: field(0, u16le),
  type: field(2, u16le),
  layout,
  freediveLayout,
});

export const ICON: RingFormat = countFirst(scuba(0x5c, 4));
export const ICON_AIR: RingFormat = countFirst(scuba(0x80, 4, 0x58));
export const QUAD_AIR: RingFormat = countFirst(scuba(0x84, 4, 0x5c));
export const SMART: RingFormat = countLast(4, scuba(0x5c, 0), SMART_FREEDIVE);
export const SMART_AIR: RingFormat = countLast(4, scuba(0x84, 0, 0x5c), SMART_AIR_FREEDIVE);
export const SMART_APNEA: RingFormat = countLast(6, APNEA);

export interface Shape {
  mode: number;
  sampleCount: number;
  layout: Layout;
}

/** What a dive's last bytes say about it, or nothing if they are erased flash. */
export function shapeOf(format: RingFormat, tail: Uint8Array): Shape | undefined {
  const [type, sampleCount] = [format.type(tail), format.sampleCount(tail)];
  if (type === 0xffff || sampleCount === 0xffff) return undefined;
  const mode = type & 0x03;
  return { mode, sampleCount, layout: (mode === MODE.freedive && format.freediveLayout) || format.layout };
}

export const apneaSamplesPerSecond = (header: Uint8Array): number => 1 << ((APNEA.settings(header) >> 9) & 0x03);

export function diveSize({ layout, sampleCount }: Shape, header: Uint8Array): number {
  const pressures =
    layout.tanksAt === undefined ? 0 : Math.floor(sampleCount / PRESSURE_BLOCK.every) * PRESSURE_BLOCK.size;
  const depths = layout.isApnea ? APNEA_DURATION(header) * apneaSamplesPerSecond(header) * 2 : 0;
  return LENGTH_SIZE + sampleCount * layout.sampleSize + pressures + depths + layout.headerSize;
}
