import type { Gas, Sample } from '../../../dives/dive.js';
import { gasOf, type Draft } from '../../../dives/draft.js';
import { field, readFields, u8 } from '../../../streams/fields.js';

const PRESETS = { at: 28, count: 5, size: 4 };
const PRESET = { oxygen: field(0), helium: field(1), role: field(3) };
const ROLE = { off: 0, first: 1 };

/** A dive's gases: the five presets, which on a loop are diluents, and those that the diver typed in under water. */
export class GasList {
  /** Each preset has a transmitter, and pressures are those of the last preset chosen. */
  tank: number;
  readonly all: Gas[];

  readonly #draft: Draft;
  readonly #isLoop: boolean;
  readonly #numbersDiluentsOn: boolean;
  readonly #breathed = new Set<Gas>();
  readonly #first: number;

  /** With `numbersDiluentsOn`, the diluents are 6 to 10 in the samples. */
  constructor(header: Uint8Array, draft: Draft, isLoop: boolean, numbersDiluentsOn: boolean) {
    const presets = Array.from({ length: PRESETS.count }, (_, index) =>
      readFields(PRESET, header, PRESETS.at + index * PRESETS.size),
    );
    this.#draft = draft;
    this.#isLoop = isLoop;
    this.#numbersDiluentsOn = numbersDiluentsOn;
    this.all = presets.map(({ oxygen, helium, role }) => ({
      ...gasOf(oxygen, helium),
      usage: isLoop ? 'diluent' : undefined,
      enabled: role !== ROLE.off,
    }));
    this.#first = presets.findIndex(({ role }) => role === ROLE.first);
    this.tank = Math.max(0, this.#first);
  }

  begin(sample: Sample): void {
    if (this.#first >= 0) this.#breathe(sample, this.#first);
  }

  /** `number` counts from 1. */
  select(sample: Sample, number: number): void {
    const index = number - 1 - (this.#numbersDiluentsOn && this.#isLoop && number > PRESETS.count ? PRESETS.count : 0);
    if (index >= 0 && index < PRESETS.count) this.#breathe(sample, (this.tank = index));
    else this.#draft.warn(`The sample at ${sample.time} s switches to gas ${number}, which does not exist`);
  }

  enter(sample: Sample, mix: Uint8Array, isDiluent = this.#isLoop): void {
    const gas: Gas = { ...gasOf(u8(mix, 0), u8(mix, 1)), usage: isDiluent ? 'diluent' : undefined };
    const isSame = (other: Gas, index: number): boolean =>
      index >= PRESETS.count && other.oxygen === gas.oxygen && other.helium === gas.helium && other.usage === gas.usage;
    const index = this.all.findIndex(isSame);
    this.#breathe(sample, index < 0 ? this.all.push(gas) - 1 : index);
  }

  bailOut(sample: Sample, mix: Uint8Array): void {
    this.enter(sample, mix, false);
  }

  /** Leaves out the presets that are off and were not breathed, and renumbers the samples' gases to suit. */
  finish(): Gas[] {
    const kept = this.all.filter((gas) => gas.enabled !== false || this.#breathed.has(gas));
    const numbers = new Map(kept.map((gas, number) => [gas, number]));
    for (const sample of this.#draft.samples)
      if (sample.gas !== undefined) sample.gas = numbers.get(this.all[sample.gas]!)!;
    return kept;
  }

  #breathe(sample: Sample, index: number): void {
    sample.gas = index;
    this.#breathed.add(this.all[index]!);
  }
}
