import { formatError, hexNumber, isFilled, section, u16be, type Draft } from '../../../driver/index.js';

export const RECORD_SIZE = 32;
/** Where a dive of any format has its start, which is its fingerprint. */
export const START_AT = 12;
export const RECORD = {
  sample: 0x01,
  freedive: 0x02,
  avelo: 0x03,
  opening: 0x10,
  closing: 0x20,
  info: 0x30,
  moreTanks: 0xe1,
  final: 0xff,
} as const;

/** The size of the blocks around a legacy dive's samples, and the markers that they open with. */
export const LEGACY = { blockSize: 128, opening: 0xffff, closing: 0xfffe, final: 0xfffd } as const;
const SHORT_SAMPLE_SIZE = 16;
/** Old firmware writes no more than the first five opening and closing records. */
const REQUIRED_RECORDS = 5;
const OPENING_TYPES = Array.from({ length: 10 }, (_, number) => RECORD.opening + number);

/** Where the parts of a dive are. The legacy format's one opening block stands for the first five opening records. */
export interface Blocks {
  isNative: boolean;
  /** The Predator's samples are the first half of a legacy one. */
  hasShortSamples: boolean;
  opening: (Uint8Array | undefined)[];
  closing: Uint8Array;
  final: Uint8Array | undefined;
  /** The offset of each record of the profile. Only a native one opens with its type. */
  profile: number[];
}

function recordOffsets(data: Uint8Array, from: number, to: number, size: number): number[] {
  const offsets: number[] = [];
  for (let at = from; at + size <= to; at += size) if (!isFilled(data, 0, at, at + size)) offsets.push(at);
  return offsets;
}

function legacyBlocks(data: Uint8Array, sampleSize = RECORD_SIZE, hasFinal = true): Blocks {
  const { blockSize } = LEGACY;
  const closingAt = data.length - (hasFinal ? 2 : 1) * blockSize;
  if (closingAt < blockSize) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  return {
    isNative: false,
    hasShortSamples: sampleSize === SHORT_SAMPLE_SIZE,
    opening: Array.from({ length: REQUIRED_RECORDS }, () => section(data, 0, blockSize)),
    closing: section(data, closingAt, blockSize),
    final: hasFinal ? section(data, closingAt + blockSize, blockSize) : undefined,
    profile: recordOffsets(data, blockSize, closingAt, sampleSize),
  };
}

const isOfProfile = (type: number): boolean =>
  type === RECORD.sample ||
  type === RECORD.moreTanks ||
  type === RECORD.freedive ||
  type === RECORD.avelo ||
  type === RECORD.info;

/** The opening, closing and final records, and those that real dives have and whose meaning is not published. */
const FAMILIAR_TYPES = [
  { first: 0x10, last: 0x19 },
  { first: 0x20, last: 0x29 },
  { first: 0x51, last: 0x51 },
  { first: 0x70, last: 0x75 },
  { first: 0x80, last: 0x87 },
  { first: 0x90, last: 0x90 },
  { first: 0xa0, last: 0xa1 },
  { first: 0xff, last: 0xff },
];

const isFamiliar = (type: number): boolean => FAMILIAR_TYPES.some(({ first, last }) => type >= first && type <= last);

function nativeBlocks(data: Uint8Array, draft: Draft): Blocks {
  const offsetByType = new Map<number, number>();
  const profile: number[] = [];
  for (const at of recordOffsets(data, 0, data.length, RECORD_SIZE)) {
    const type = data[at]!;
    if (isOfProfile(type)) profile.push(at);
    else offsetByType.set(type, at);
  }
  for (const name of ['opening', 'closing'] as const) {
    for (let number = 0; number < REQUIRED_RECORDS; number++) {
      if (!offsetByType.has(RECORD[name] + number)) throw formatError(`It lacks the ${name} record ${number}`);
    }
  }
  for (const type of offsetByType.keys()) {
    if (!isFamiliar(type)) draft.warn(`Records of the unknown type ${hexNumber(type)} were passed over`);
  }
  const recordOf = (type: number): Uint8Array | undefined => {
    const at = offsetByType.get(type);
    return at === undefined ? undefined : section(data, at, RECORD_SIZE);
  };
  return {
    isNative: true,
    hasShortSamples: false,
    opening: OPENING_TYPES.map(recordOf),
    closing: recordOf(RECORD.closing)!,
    final: recordOf(RECORD.final),
    profile,
  };
}

export const petrelBlocks = (data: Uint8Array, draft: Draft): Blocks =>
  u16be(data, 0) === LEGACY.opening ? legacyBlocks(data) : nativeBlocks(data, draft);

/** Records that older programs have stored lack the final block. */
export function predatorBlocks(data: Uint8Array): Blocks {
  if (u16be(data, 0) !== LEGACY.opening) throw formatError('It does not start with an opening block');
  const hasFinal = data.length >= LEGACY.blockSize && u16be(data, data.length - LEGACY.blockSize) === LEGACY.final;
  const blocks = legacyBlocks(data, SHORT_SAMPLE_SIZE, hasFinal);
  if (u16be(blocks.closing, 0) !== LEGACY.closing) throw formatError('It does not end with a closing block');
  return blocks;
}
