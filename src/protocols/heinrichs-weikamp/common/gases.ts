import { gasOf, u8, type Draft, type Gas, type Sample } from '../../../driver/index.js';

/** The gases that were set up before a dive. */
export interface Presets {
  gases: Gas[];
  /** The index of the one that the dive begins with, if the header tells. */
  first: number | undefined;
  /** On a loop they are diluents. */
  isLoop: boolean;
  /** The samples number the diluents on from the last preset. */
  numbersDiluentsOn?: boolean;
}

/** The oxygen and then the helium, in percent. */
export const mixAt = (data: Uint8Array, at: number): Gas => gasOf(u8(data, at), u8(data, at + 1));

/** A dive's gases: the presets, and those that the diver typed in under water. */
export class GasList {
  /** Each preset has a transmitter, and pressures are those of the last preset chosen. */
  tank: number;
  readonly all: Gas[];

  readonly #draft: Draft;
  readonly #presets: Presets;
  /** Of two switches in one sample the later counts, though both gases were breathed. */
  readonly #switches = new Map<Sample, Gas>();
  readonly #firstBreathedAt = new Map<Gas, number>();

  constructor(draft: Draft, presets: Presets) {
    this.#draft = draft;
    this.#presets = presets;
    this.all = presets.gases.map((gas) => (presets.isLoop ? { ...gas, usage: 'diluent' } : gas));
    this.tank = presets.first ?? 0;
  }

  begin(sample: Sample): void {
    if (this.#presets.first !== undefined) this.#breathe(sample, this.#presets.first);
  }

  /** `number` counts from 1. */
  select(sample: Sample, number: number): void {
    const { gases, isLoop, numbersDiluentsOn } = this.#presets;
    const index = number - 1 - (numbersDiluentsOn && isLoop && number > gases.length ? gases.length : 0);
    if (gases[index]) this.#breathe(sample, (this.tank = index));
    else this.#draft.warn(`The sample at ${sample.time} s switches to gas ${number}, which does not exist`);
  }

  enter(sample: Sample, mix: Gas, isDiluent = this.#presets.isLoop): void {
    const gas: Gas = isDiluent ? { ...mix, usage: 'diluent' } : mix;
    const isSame = (other: Gas, index: number): boolean =>
      index >= this.#presets.gases.length &&
      other.oxygen === gas.oxygen &&
      other.helium === gas.helium &&
      other.usage === gas.usage;
    const index = this.all.findIndex(isSame);
    this.#breathe(sample, index < 0 ? this.all.push(gas) - 1 : index);
  }

  bailOut(sample: Sample, mix: Gas): void {
    this.enter(sample, mix, false);
  }

  /** Leaves out the presets that are off and were not breathed, and gives the samples their numbers in what is left. */
  finish(): Gas[] {
    // Samples after the last were dropped as damaged, and the gases that they named go with them.
    const end = this.#draft.last?.time ?? 0;
    const kept = this.all.filter(
      (gas, index) =>
        (index < this.#presets.gases.length && gas.enabled !== false) ||
        (this.#firstBreathedAt.get(gas) ?? Infinity) <= end,
    );
    const numbers = new Map(kept.map((gas, number) => [gas, number]));
    for (const [sample, gas] of this.#switches) sample.gas = numbers.get(gas)!;
    return kept;
  }

  #breathe(sample: Sample, index: number): void {
    const gas = this.all[index]!;
    this.#switches.set(sample, gas);
    if (!this.#firstBreathedAt.has(gas)) this.#firstBreathedAt.set(gas, sample.time);
  }
}
