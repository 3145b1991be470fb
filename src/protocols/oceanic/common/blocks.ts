import { concatMap, from, map, toArray, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import {
  joinBytes, slices, sum8, verified, withChecksum, type Checksum, type Memory, type Wire
} from '../../../driver/index.js';
import { PAGE_SIZE } from './memory-map.js';

/** An answer that is a row of blocks, each with a checksum of its own. */
export interface Blocks {
  size: number;
  checksum: Checksum;
}

export const PAGES: Blocks = { size: PAGE_SIZE, checksum: sum8 };

export const sizeOnWire = ({ size, checksum }: Blocks, count: number): number => count * (size + checksum.size);

export const inBlocks = ({ size, checksum }: Blocks, data: Uint8Array): Uint8Array =>
  joinBytes([...slices(data, size)].map((block) => withChecksum(checksum, block)));

/** Checks each block of a frame, and joins their data. */
export const verifiedBlocks = (blocks: Blocks): MonoTypeOperatorFunction<Uint8Array> =>
  concatMap((frame) =>
    from(slices(frame, sizeOnWire(blocks, 1))).pipe(verified(blocks.checksum), toArray(), map(joinBytes)),
  );

/** A memory that gives up to four pages at a time. */
export const fourPagesAtOnce = (
  wire: Wire,
  size: number,
  readPages: (first: number, last: number) => Observable<Uint8Array>,
): Memory => ({
  wire,
  size,
  packetSize: 4 * PAGE_SIZE,
  alignment: PAGE_SIZE,
  read: (address, length) => readPages(address / PAGE_SIZE, (address + length) / PAGE_SIZE - 1),
});
