import type { ModelRow } from '../../../driver/index.js';
import type { Format } from '../common/atom2-formats.js';
import type { MemoryMap } from '../common/memory-map.js';
import { namePattern } from '../common/names.js';
import { DSX_FORMAT, I330R_FORMAT } from './formats.js';

/** What models of one design share. */
export interface Design {
  memory: MemoryMap;
  format: Format;
  /** What it wants to hear before it lets its memory be read. */
  password: readonly number[];
  /** Its logbook is a list that opens with the newest entry, not a ring. */
  listsNewestFirst: boolean;
}

const I330R: Design = {
  memory: {
    size: 0x400000,
    logbook: { begin: 0x102000, end: 0x106000 },
    entrySize: 64,
    profiles: { begin: 0x10a000, end: 0x400000 },
    pointers: 'bounds',
  },
  format: I330R_FORMAT,
  password: [0x37, 0x30, 0x31, 0x55],
  listsNewestFirst: true,
};

const DSX: Design = {
  memory: {
    size: 0x2000000,
    logbook: { begin: 0x800000, end: 0x880000 },
    entrySize: 512,
    profiles: { begin: 0x1000000, end: 0x2000000 },
    pointers: 'bounds',
  },
  format: DSX_FORMAT,
  password: [0xff, 0xff, 0xff, 0xff],
  listsNewestFirst: false,
};

const model = (vendor: string, product: string, number: number, design: Design): ModelRow & { design: Design } => ({
  vendor,
  product,
  number,
  transports: ['ble'],
  advertises: namePattern(number),
  design,
});

export const MODELS = [
  model('Apeks', 'DSX', 0x4741, DSX),
  model('Aqualung', 'i330R', 0x4744, I330R),
  model('Aqualung', 'i330R Console', 0x474d, I330R),
] as const;

export const isKnown = (number: number): boolean => MODELS.some((row) => row.number === number);

/** A model that is not known is taken for an i330R. */
export const designOf = (number: number): Design => MODELS.find((row) => row.number === number)?.design ?? I330R;
