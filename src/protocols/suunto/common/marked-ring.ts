import { bytes, formatError, hexNumber, isFilled, type Ring } from '../../../driver/index.js';

export const END_OF_DIVE = 0x80;
export const END_OF_LOG = 0x82;

/** A dive is a header, a profile and a trailer, whose first byte is `END_OF_DIVE`. */
export interface DiveShape {
  headerSize: number;
  trailerSize: number;
}

/** The dive memory of the early Suuntos. It has no index: only marks tell the dives apart. */
export interface MarkedRing extends Ring, DiveShape {}

export interface RingContents {
  /** Newest first. */
  dives: Uint8Array[];
  /** What is left of a dive whose start has been overwritten, or nothing. */
  remains?: Uint8Array;
}

export const OVERWRITTEN = 'The oldest dive has been partly overwritten, and is left out';

/** Unused memory holds one value throughout, up to the trailer that stands before the first dive. */
export const isUnused = (stretch: Uint8Array, { trailerSize }: DiveShape): boolean =>
  isFilled(stretch, stretch[0]!, 0, stretch.length - trailerSize);

/** Cuts a ring into dives. Headers and trailers are stepped over, since a value in them can look like a mark. */
export function contentsOf(memory: Uint8Array, ring: MarkedRing, head: number): RingContents {
  if (head < ring.begin || head >= ring.end || memory[head] !== END_OF_LOG) {
    throw formatError(`The mark that ends the log is not at ${hexNumber(head)}, where it should be`);
  }
  const log = bytes(memory.subarray(head + 1, ring.end), memory.subarray(ring.begin, head));
  let cuts = [0];
  for (let at = 0; at < log.length;) {
    const value = log[at++];
    if (value === END_OF_LOG) cuts = [at];
    if (value !== END_OF_DIVE) continue;
    cuts.push((at += ring.trailerSize - 1));
    if (log[at] !== END_OF_LOG) at += ring.headerSize;
  }
  const [oldest, ...dives] = cuts.map((cut, index) => log.slice(cut, cuts[index + 1]));
  return {
    dives: dives.filter(({ length }) => length > 0).reverse(),
    remains: isUnused(oldest!, ring) ? undefined : oldest,
  };
}
