import { crc16ccitt, endsInChecksum, field, u32le, type Checksum } from '../../../driver/index.js';

/** It ends each packet on the wire and each block in the log. */
export const CRC: Checksum = crc16ccitt('be');

/** A dive is an opening block, a summary block, and a block for each sample. */
export const BLOCK_SIZE = 64;
export const HEADER_SIZE = 2 * BLOCK_SIZE;
export const KIND = { opening: 0xcf, summary: 0xc0, sample: 0xaa } as const;
export const BLOCK = { diveNumber: field(0, u32le), kind: field(61) };

const sampleCount = field(BLOCK_SIZE + 4, u32le);

/** Whether a whole and undamaged block of this kind and this dive is at `offset`. A weak battery leaves bad ones. */
export function hasBlock(data: Uint8Array, offset: number, kind: number, diveNumber: number): boolean {
  const block = data.subarray(offset, offset + BLOCK_SIZE);
  if (block.length < BLOCK_SIZE) return false;
  return BLOCK.kind(block) === kind && BLOCK.diveNumber(block) === diveNumber && endsInChecksum(CRC, block);
}

/** The size that a dive's header states, if the header is sound. */
export function statedSize(dive: Uint8Array, number: number): number | undefined {
  const isSound = hasBlock(dive, 0, KIND.opening, number) && hasBlock(dive, BLOCK_SIZE, KIND.summary, number);
  return isSound ? HEADER_SIZE + sampleCount(dive) * BLOCK_SIZE : undefined;
}
