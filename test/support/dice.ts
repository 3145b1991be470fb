import { Dice as Plain } from '../../src/testing/contract/dice.js';

/** Seeded chance for the builders of dives. The fixtures depend on every number that it draws. */
export class Dice extends Plain {
  /** Real dives are not noise: they keep their defaults and stay level. Some were made before the clock was set. */
  readonly isSteady: boolean;
  readonly isUndated: boolean;

  constructor(seed: string, { isSteady = false, isUndated = false } = {}) {
    super(seed);
    this.isSteady = isSteady;
    this.isUndated = isUndated;
  }

  /** A value that wanders from sample to sample, unless the dive is steady. */
  reading(min: number, max: number) {
    return this.isSteady ? Math.floor((min + max) / 2) : this.int(min, max);
  }

  /** Draws until the result will do. */
  until<T>(draw: () => T, willDo: (value: T) => boolean) {
    for (;;) {
      const value = draw();
      if (willDo(value)) return value;
    }
  }
}
