import {
  addPressure, formatError, gasOf, type Draft, type Gas, type Sample, type Tank
} from '../../../driver/index.js';

/** Far more gases or tanks than a diver has. */
const MOST_OF_A_KIND = 256;

interface Mix {
  oxygen: number;
  helium: number;
}

function append<T>(what: string, list: T[], item: T): number {
  if (list.length >= MOST_OF_A_KIND) throw formatError(`The dive has more than ${MOST_OF_A_KIND} ${what}`);
  return list.push(item) - 1;
}

/** The gases and tanks of a dive, in the order in which its records bring them up. */
export class Equipment {
  readonly gases: Gas[] = [];
  readonly tanks: Tank[] = [];

  readonly #draft: Draft;
  readonly #gasInSlot = new Map<number, number>();
  readonly #gasOfMix = new Map<string, number>();
  readonly #tankOfSource = new Map<string, number>();
  #transmittingSlot: number | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  /** A switch that names a mix, and no slot. */
  switchTo(sample: Sample, mix: Mix): void {
    const key = `${mix.oxygen}/${mix.helium}`;
    if (!this.#gasOfMix.has(key)) this.#gasOfMix.set(key, this.#addGas(mix));
    sample.gas = this.#gasOfMix.get(key)!;
  }

  /** The first setting of a slot lists its gas, and each later one switches to it. An unused slot is all zero. */
  setSlot(sample: Sample, slot: number, mix: Mix): void {
    if (mix.oxygen === 0 && mix.helium === 0) return;
    const listed = this.#gasInSlot.get(slot);
    if (listed === undefined || !this.#isGas(listed, mix)) this.#gasInSlot.set(slot, this.#addGas(mix));
    if (listed === undefined) return;
    sample.gas = this.#gasInSlot.get(slot)!;
    if (sample.gas !== listed) this.#draft.warn(`The gas in slot ${slot} changes at ${sample.time} s`);
  }

  /** The transmitter that reports is that of the gas being breathed. Gives that gas, if the dive lists it. */
  transmitFor(sample: Sample, slot: number): number | undefined {
    if (this.#gasInSlot.size === 0) return undefined;
    const gas = this.#gasInSlot.get(slot);
    if (gas === undefined) this.#draft.warn(`A transmitter belongs to gas slot ${slot}, which has no gas`);
    else if (slot !== this.#transmittingSlot) sample.gas = gas;
    this.#transmittingSlot = slot;
    return gas;
  }

  /** `source` tells the tanks apart, and `tank` describes one that is new. */
  measure(sample: Sample, source: string, pressure: number, tank: Tank = {}): void {
    if (!this.#tankOfSource.has(source)) {
      this.#tankOfSource.set(source, append('tanks', this.tanks, tank));
    }
    addPressure(sample, this.#tankOfSource.get(source)!, pressure);
  }

  #addGas({ oxygen, helium }: Mix): number {
    return append('gases', this.gases, gasOf(oxygen, helium));
  }

  #isGas(index: number, mix: Mix): boolean {
    const { oxygen, helium } = gasOf(mix.oxygen, mix.helium);
    return this.gases[index]!.oxygen === oxygen && this.gases[index]!.helium === helium;
  }
}
