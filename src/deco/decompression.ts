import { defer, filter, map, type OperatorFunction } from 'rxjs';
import { Follower, type DecoOptions, type DecoSample } from './follower.js';
import type { DecoState } from './state.js';

/**
 * Gives the decompression state at each sample that has a depth. The depth is taken to change evenly between samples.
 * It is for analysis and study, and is not validated for real dives.
 */
export function decompression(options: DecoOptions = {}): OperatorFunction<DecoSample, DecoState> {
  return (samples) =>
    defer(() => {
      const follower = new Follower(options);
      return samples.pipe(
        map((sample) => follower.follow(sample)),
        filter((state) => state !== undefined),
      );
    });
}
