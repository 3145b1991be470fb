// How the Nemo and the Puck keep their dives.
import { sameBytes, section, u16le, u8, type ModelRow, type Ring } from '../../../driver/index.js';

export const MODEL_ADDRESS = 1;
export const HEAD_ADDRESS = 0x6b;
export const LENGTH_SIZE = 2;

export interface MemoryMap {
  size: number;
  /** What lies behind the ring holds the depths of the newest freedive session. */
  dives: Ring;
}

export const memoryMap = (size: number, ringEnd = size): MemoryMap => ({ size, dives: { begin: 0x70, end: ringEnd } });

export interface MappedModel extends ModelRow {
  memory: MemoryMap;
}

export const mares = (product: string, number: number, memory: MemoryMap): MappedModel => ({
  vendor: 'Mares',
  product,
  number,
  transports: ['serial'],
  memory,
});

/** A model that is not known is taken for the first of its family. */
export const mapAmong = (models: readonly MappedModel[], number: number): MemoryMap =>
  (models.find((model) => model.number === number) ?? models[0]!).memory;

/** A dive with tank data has a block of them behind its header, and longer samples. */
interface TankBlock {
  size: number;
  sampleSize: number;
}

const NO_TANK: TankBlock = { size: 0, sampleSize: 2 };
export const PRESSURES_ONLY: TankBlock = { size: 7, sampleSize: 3 };
export const WHOLE_TANK: TankBlock = { size: 12, sampleSize: 5 };
const TANK_MARK = [0xaa, 0xbb, 0xcc];

interface Format {
  freediveMode: number;
  /** In seconds. */
  freediveInterval: number;
  tankBlock: TankBlock;
}

const WATCH: Format = { freediveMode: 2, freediveInterval: 4, tankBlock: WHOLE_TANK };
const PUCK: Format = { ...WATCH, freediveMode: 3 };

const FORMATS: Record<number, Format> = {
  1: PUCK,
  4: PUCK,
  7: PUCK,
  18: { ...WATCH, freediveInterval: 1 },
  19: { ...PUCK, tankBlock: PRESSURES_ONLY },
};

export const formatOf = (model: number): Format => FORMATS[model] ?? WATCH;

const SCUBA_HEADER_SIZE = 53;
const FREEDIVE = { headerSize: 28, sampleSize: 6 };

/** Every header ends in these: the start time, which is the fingerprint, the number of samples and the mode. */
const HEADER_END = { size: 8, startSize: 5, countAt: 5, modeAt: 7 };

/** So many of a dive's last bytes tell its shape. */
export const TAIL_SIZE = HEADER_END.size + WHOLE_TANK.size;

export interface Shape {
  start: Uint8Array;
  mode: number;
  isFreedive: boolean;
  count: number;
  sampleSize: number;
  headerSize: number;
  tankBlock: TankBlock;
  size: number;
}

/** A dive is its length, its samples, its header and perhaps a tank block, so it is read from the end of `data`. */
export function shapeOf(format: Format, data: Uint8Array): Shape {
  const tankBlock = sameBytes(data.subarray(-TANK_MARK.length), TANK_MARK) ? format.tankBlock : NO_TANK;
  const end = section(data, data.length - tankBlock.size - HEADER_END.size, HEADER_END.size);
  const [mode, count] = [u8(end, HEADER_END.modeAt), u16le(end, HEADER_END.countAt)];
  const isFreedive = mode === format.freediveMode;
  const { headerSize, sampleSize } = isFreedive ? FREEDIVE : { ...tankBlock, headerSize: SCUBA_HEADER_SIZE };
  const size = LENGTH_SIZE + count * sampleSize + headerSize + tankBlock.size;
  return {
    start: end.subarray(0, HEADER_END.startSize),
    mode,
    isFreedive,
    count,
    sampleSize,
    headerSize,
    tankBlock,
    size,
  };
}
