import type { Draft } from '../../dives/draft.js';
import { hexNumber, isFilled } from '../../streams/bytes.js';
import { formatError } from '../../streams/errors.js';
import { section, u16be } from '../../streams/fields.js';

export const RECORD_SIZE = 32;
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

/** Where the parts of a dive are. The legacy format's one opening block stands for the first five opening records. */
export interface Blocks {
  isNative: boolean;
  /** The Predator's samples are the first half of a legacy one. */
  hasShortSamples: boolean;
  opening: (Uint8Array | undefined)[];
  closing: Uint8Array;
  final: Uint8Array | undefined;
  /** Each record of the profile, by its type and the offset of what follows its type byte, if it has one. */
  profile: { type: number; at: number }[];
}

function* recordOffsets(data: Uint8Array, from: number, to: number, size = RECORD_SIZE): Generator<number> {
  for (let at = from; at + size <= to; at += size) if (!isFilled(data, 0, at, at + size)) yield at;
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
    profile: Array.from(recordOffsets(data, blockSize, closingAt, sampleSize), (at) => ({ type: RECORD.sample, at })),
  };
}

const PROFILE_TYPES = new Set<number>([RECORD.sample, RECORD.freedive, RECORD.avelo, RECORD.info, RECORD.moreTanks]);

/** The opening, closing and final records, and those that real dives have and whose meaning is not published. */
const FAMILIAR_TYPES = [
  [0x10, 0x19],
  [0x20, 0x29],
  [0x51, 0x51],
  [0x70, 0x75],
  [0x80, 0x87],
  [0x90, 0x90],
  [0xa0, 0xa1],
  [0xff, 0xff],
] as const;

const isFamiliar = (type: number): boolean => FAMILIAR_TYPES.some(([first, last]) => type >= first && type <= last);

function nativeBlocks(data: Uint8Array, draft: Draft): Blocks {
  const byType = new Map<number, Uint8Array>();
  const profile: Blocks['profile'] = [];
  for (const at of recordOffsets(data, 0, data.length)) {
    const type = data[at]!;
    if (PROFILE_TYPES.has(type)) profile.push({ type, at: at + 1 });
    else byType.set(type, section(data, at, RECORD_SIZE));
  }
  const numbered = (first: number): Blocks['opening'] =>
    Array.from({ length: 10 }, (_, index) => byType.get(first + index));
  const parts = { opening: numbered(RECORD.opening), closing: numbered(RECORD.closing) };
  for (const [name, records] of Object.entries(parts)) {
    const missing = records.slice(0, REQUIRED_RECORDS).indexOf(undefined);
    if (missing >= 0) throw formatError(`It lacks the ${name} record ${missing}`);
  }
  for (const type of byType.keys()) {
    if (!isFamiliar(type)) draft.warn(`Records of the unknown type ${hexNumber(type)} were passed over`);
  }
  return {
    isNative: true,
    hasShortSamples: false,
    opening: parts.opening,
    closing: parts.closing[0]!,
    final: byType.get(RECORD.final),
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
