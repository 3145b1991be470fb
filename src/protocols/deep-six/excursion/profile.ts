import type { Draft } from '../../../driver/index.js';

/** What follows a header, with all that is needed to read it. */
export interface Profile {
  data: Uint8Array;
  draft: Draft;
  interval: number;
  /** The depth at an absolute pressure in bar. */
  depthOf: (pressure: number) => number;
}

export const brokenOff = (offset: number): string => `The profile breaks off in the sample at its byte ${offset}`;
