import type { ModelRow, Ring } from '../../../driver/index.js';

/** Offsets in the configuration pages. */
interface ConfigLayout {
  pages: number;
  /** Numbers are then made of big-endian words, the low word first. Otherwise they are little-endian. */
  hasBigEndianWords: boolean;
  diveCountAt: number;
  /** Where the address is at which the next sample will be written. */
  headAt: number;
  serialAt: number;
}

/** Offsets in a logbook entry, which is also a dive's header. */
interface EntryLayout {
  size: number;
  fingerprint: { at: number; size: number };
  numberAt: number;
  /** Pointers: to the events that led up to the dive, to its first sample, and past its last. */
  preludeAt: number;
  beginAt: number;
  endAt?: number;
  pointerSize: 2 | 4;
}

export interface CochranModel extends ModelRow {
  /** The codes by which its identification names it. */
  codes: readonly string[];
  /** How it sends its memory. Without this it does so at the rate of the commands. */
  fastRead?: { baudRate: number; addressSize: number; suffix: number };
  packetSize: number;
  /** Flash is erased ahead of the head. The TM has RAM, whose entries turn to noise when the battery is out for long. */
  hasFlash: boolean;
  config: ConfigLayout;
  entry: EntryLayout;
  /** Pointers count from its address, and so does a dump. */
  logbook: { address: number; slots: number };
  profiles: Ring;
  format: 'tm' | 'commander-1' | 'commander-2' | 'emc';
}

const COCHRAN = { vendor: 'Cochran', transports: ['serial'] } as const;

const COMMANDER = {
  ...COCHRAN,
  fastRead: { baudRate: 115_200, addressSize: 3, suffix: 0x04 },
  packetSize: 0x8000,
  hasFlash: true,
  config: { pages: 2, hasBigEndianWords: true, diveCountAt: 0x46, headAt: 0x6c, serialAt: 0xaa },
  logbook: { address: 0, slots: 512 },
  profiles: { begin: 0x20000, end: 0x100000 },
};

const EMC = {
  ...COCHRAN,
  fastRead: { baudRate: 850_000, addressSize: 4, suffix: 0x05 },
  packetSize: 0x8000,
  hasFlash: true,
  config: { pages: 2, hasBigEndianWords: false, diveCountAt: 0xd2, headAt: 0x13e, serialAt: 0x1e6 },
  entry: {
    size: 512,
    fingerprint: { at: 0, size: 6 },
    numberAt: 86,
    preludeAt: 30,
    beginAt: 6,
    endAt: 256,
    pointerSize: 4,
  },
  logbook: { address: 0, slots: 1024 },
  format: 'emc',
} as const;

export const MODELS: readonly CochranModel[] = [
  {
    ...COCHRAN,
    product: 'Commander TM',
    number: 0,
    codes: ['\x0a12'],
    format: 'tm',
    packetSize: 0x1000,
    hasFlash: false,
    config: { pages: 1, hasBigEndianWords: true, diveCountAt: 0x146, headAt: 0x158, serialAt: 0x15c },
    entry: { size: 90, fingerprint: { at: 15, size: 4 }, numberAt: 20, preludeAt: 0, beginAt: 0, pointerSize: 2 },
    logbook: { address: 0x10000, slots: 100 },
    profiles: { begin: 0x1232b, end: 0x18000 },
  },
  {
    ...COMMANDER,
    product: 'Commander I',
    number: 1,
    codes: ['\x1121'],
    format: 'commander-1',
    entry: {
      size: 256,
      fingerprint: { at: 12, size: 4 },
      numberAt: 68,
      preludeAt: 28,
      beginAt: 0,
      endAt: 128,
      pointerSize: 4,
    },
  },
  {
    ...COMMANDER,
    product: 'Commander II',
    number: 2,
    codes: ['\x1122'],
    format: 'commander-2',
    entry: {
      size: 256,
      fingerprint: { at: 0, size: 6 },
      numberAt: 70,
      preludeAt: 30,
      beginAt: 6,
      endAt: 128,
      pointerSize: 4,
    },
  },
  {
    ...EMC,
    product: 'EMC-14',
    number: 3,
    codes: ['730', '731'],
    logbook: { address: 0, slots: 256 },
    profiles: { begin: 0x22000, end: 0x200000 },
  },
  { ...EMC, product: 'EMC-16', number: 4, codes: ['A30', 'A31'], profiles: { begin: 0x94000, end: 0x800000 } },
  { ...EMC, product: 'EMC-20H', number: 5, codes: ['230', '231', '@30'], profiles: { begin: 0x94000, end: 0x1000000 } },
];

export const modelNumbered = (number: number): CochranModel | undefined => MODELS.find((row) => row.number === number);

export const ID = { size: 67, opening: '(C)', codeAt: 0x3d, codeSize: 3 } as const;

export function modelNamedIn(id: Uint8Array): CochranModel | undefined {
  const code = String.fromCharCode(...id.subarray(ID.codeAt, ID.codeAt + ID.codeSize));
  return MODELS.find(({ codes }) => codes.includes(code));
}
