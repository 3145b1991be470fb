/** Seeded chance, so that a check which fails once fails every time. */
export class Dice {
  #state: number;

  constructor(seed: string) {
    const mix = (hash: number, letter: string): number => Math.imul(hash ^ letter.charCodeAt(0), 16777619);
    this.#state = Array.from(seed).reduce(mix, 2166136261);
  }

  fraction(): number {
    let value = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    value = Math.imul(value ^ (value >>> 15), value | 1);
    value ^= value + Math.imul(value ^ (value >>> 7), value | 61);
    return ((value ^ (value >>> 14)) >>> 0) / 2 ** 32;
  }

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)]!;
  }

  bytes(size: number): Uint8Array {
    return new Uint8Array(size).map(() => this.int(0, 255));
  }
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Each seed takes others, so that a few per check add up across the checks. `favoured` come first, or make up half. */
export function sample<T>(all: T[], seed: string, count: number, favoured: T[] = all): T[] {
  if (count >= all.length) return all;
  const dice = new Dice(seed);
  const chosen = new Set<T>(favoured !== all && new Set(favoured).size <= count ? favoured : []);
  while (chosen.size < count) chosen.add(dice.pick(dice.chance(0.5) ? favoured : all));
  return [...chosen];
}
