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
  tissues: 0x70,
  moreTanks: 0xe1,
  final: 0xff,
} as const;

/** The size of the blocks around a legacy dive's samples, and the markers that they open with. */
export const LEGACY = { blockSize: 128, opening: 0xffff, closing: 0xfffe, final: 0xfffd } as const;
const SHORT_SAMPLE_SIZE = 16;
/** Old firmware writes no more than the first five opening and closing records. */
const REQUIRED_RECORDS = 5;
const typesFrom = (first: number, length: number): number[] => Array.from({ length }, (_, number) => first + number);
const TYPES = {
  opening: typesFrom(RECORD.opening, 10),
  closing: typesFrom(RECORD.closing, 10),
  tissues: typesFrom(RECORD.tissues, 6),
};
const NO_END = 'The end of the dive is missing or damaged. Its samples are kept as far as they can be read';

/** Where the parts of a dive are. The legacy format's one opening block stands for the first five opening records. */
export interface Blocks {
  isNative: boolean;
  /** The Predator's samples are the first half of a legacy one. */
  hasShortSamples: boolean;
  opening: (Uint8Array | undefined)[];
  /** Even the first is absent from a dive that has lost its end. */
  closing: (Uint8Array | undefined)[];
  /** The records of the first snapshot of the tissues. */
  tissues: (Uint8Array | undefined)[];
  final: Uint8Array | undefined;
  /** The offset of each record of the profile. Only a native one opens with its type. */
  profile: number[];
}

function recordOffsets(data: Uint8Array, from: number, to: number, size: number): number[] {
  const offsets: number[] = [];
  for (let at = from; at + size <= to; at += size) if (!isFilled(data, 0, at, at + size)) offsets.push(at);
  return offsets;
}

/** Where the samples of a damaged dive end. No depth looks like a marker. */
function firstMarkerIn(data: Uint8Array, sampleSize: number): number {
  let at = LEGACY.blockSize;
  while (at + sampleSize <= data.length && u16be(data, at) < LEGACY.final) at += sampleSize;
  return at;
}

function legacyBlocks(data: Uint8Array, draft: Draft, sampleSize: number): Blocks {
  const { blockSize } = LEGACY;
  if (data.length < 2 * blockSize) throw formatError(`Its ${data.length} bytes are too few for a dive`);
  if (isFilled(data, 0xff, 0, blockSize)) throw formatError('It starts with erased memory');
  const blockAt = (at: number, marker: number): Uint8Array | undefined =>
    at + blockSize <= data.length && u16be(data, at) === marker ? section(data, at, blockSize) : undefined;

  // Records that older programs have stored lack the final block.
  const usualPlace = [data.length - 2 * blockSize, data.length - blockSize].find((at) => blockAt(at, LEGACY.closing));
  const closingAt = usualPlace ?? firstMarkerIn(data, sampleSize);
  const closing = blockAt(closingAt, LEGACY.closing);
  if (!closing) draft.warn(NO_END);
  else if (closingAt % sampleSize !== 0)
    draft.warn('The profile has lost or gained bytes, so its samples may be wrong');
  return {
    isNative: false,
    hasShortSamples: sampleSize === SHORT_SAMPLE_SIZE,
    opening: Array.from({ length: REQUIRED_RECORDS }, () => section(data, 0, blockSize)),
    closing: [closing],
    tissues: [],
    final: blockAt(closingAt + blockSize, LEGACY.final),
    profile: recordOffsets(data, blockSize, closingAt, sampleSize),
  };
}

const isOfProfile = (type: number): boolean =>
  type === RECORD.sample ||
  type === RECORD.moreTanks ||
  type === RECORD.freedive ||
  type === RECORD.avelo ||
  type === RECORD.info;

/** The opening, closing and final records, the tissues, and others that real dives have. */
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

/** The profile's records, and of each other type the first, or the last if it opens or closes the dive. */
function sortedByType(data: Uint8Array, end: number): { profile: number[]; offsetByType: Map<number, number> } {
  const offsetByType = new Map<number, number>();
  const profile: number[] = [];
  for (const at of recordOffsets(data, 0, end, RECORD_SIZE)) {
    const type = data[at]!;
    if (isOfProfile(type)) profile.push(at);
    else if (!offsetByType.has(type) || TYPES.opening.includes(type) || TYPES.closing.includes(type))
      offsetByType.set(type, at);
  }
  return { profile, offsetByType };
}

/** Where bytes are lost, all later records are out of step. That shows in their types, one record after the loss. */
function soundEnd(data: Uint8Array, offsetByType: Map<number, number>): number {
  for (const [type, at] of offsetByType) {
    if (!isFamiliar(type)) return data.length % RECORD_SIZE === 0 ? at : at - RECORD_SIZE;
  }
  return data.length;
}

function nativeBlocks(data: Uint8Array, draft: Draft): Blocks {
  let { profile, offsetByType } = sortedByType(data, data.length);
  const firstMissing = (types: number[]): number =>
    types.slice(0, REQUIRED_RECORDS).findIndex((type) => !offsetByType.has(type));
  if (firstMissing(TYPES.closing) >= 0) {
    ({ profile, offsetByType } = sortedByType(data, soundEnd(data, offsetByType)));
    draft.warn(NO_END);
  }
  const missing = firstMissing(TYPES.opening);
  if (missing >= 0) throw formatError(`It lacks the opening record ${missing}`);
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
    opening: TYPES.opening.map(recordOf),
    closing: TYPES.closing.map(recordOf),
    tissues: TYPES.tissues.map(recordOf),
    final: recordOf(RECORD.final),
    profile,
  };
}

export const petrelBlocks = (data: Uint8Array, draft: Draft): Blocks =>
  u16be(data, 0) === LEGACY.opening ? legacyBlocks(data, draft, RECORD_SIZE) : nativeBlocks(data, draft);

export function predatorBlocks(data: Uint8Array, draft: Draft): Blocks {
  if (u16be(data, 0) !== LEGACY.opening) throw formatError('It does not start with an opening block');
  return legacyBlocks(data, draft, SHORT_SAMPLE_SIZE);
}
