/** Seeded chance. The fixtures depend on every number that it draws. */
export class Dice {
  #state: number;

  /** Real dives are not noise: they keep their defaults and stay level. Some were made before the clock was set. */
  readonly isSteady: boolean;
  readonly isUndated: boolean;

  constructor(seed: string, { isSteady = false, isUndated = false } = {}) {
    this.isSteady = isSteady;
    this.isUndated = isUndated;
    this.#state = Array.from(seed).reduce(
      (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619),
      2166136261,
    );
  }

  fraction() {
    let value = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    value = Math.imul(value ^ (value >>> 15), value | 1);
    value ^= value + Math.imul(value ^ (value >>> 7), value | 61);
    return ((value ^ (value >>> 14)) >>> 0) / 2 ** 32;
  }

  /** From `min` to `max`, both included. */
  int(min: number, max: number) {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  /** A value that wanders from sample to sample, unless the dive is steady. */
  reading(min: number, max: number) {
    return this.isSteady ? Math.floor((min + max) / 2) : this.int(min, max);
  }

  chance(probability: number) {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.int(0, choices.length - 1)];
  }

  bytes(size: number) {
    return new Uint8Array(size).map(() => this.int(0, 255));
  }

  /** Draws until the result will do. */
  until<T>(draw: () => T, willDo: (value: T) => boolean) {
    for (;;) {
      const value = draw();
      if (willDo(value)) return value;
    }
  }
}
