import { ascended } from './ascent.js';
import { isHypoxic, ppo2At } from './breathing.js';
import { DAY } from './checks.js';
import { stayed, timeUntil, type Diver, type Residue } from './diver.js';
import { PPO2, type Mix } from './gas.js';
import { deepened, slopedCeiling } from './gradient.js';
import type { Model } from './model.js';
import { tissuesAt, tolerates, type Loads, type Tissue } from './tissues.js';

export type Hazard = 'above-ceiling' | 'low-oxygen' | 'high-oxygen';

/**
 * What the model says at one sample, in metres, seconds and bar. All but `time`, `depth` and `ceiling` are worked out when
 * they are read: `JSON.stringify` has them, and a spread does not.
 */
export interface DecoState extends Residue {
  readonly time: number;
  readonly depth: number;
  /** The least depth that the tissues tolerate, not rounded to a stop. */
  readonly ceiling: number;
  /** What is breathed from here on. On a rebreather, the diluent. */
  readonly gas: Mix;
  readonly ppo2: number;
  /** The 16 compartments, fastest first. */
  readonly tissues: Tissue[];
  /** The index of the tissue that is nearest to its limit at this depth. */
  readonly leadingTissue: number;
  /** GF99: the gradient factor of that tissue, in percent, and at least 0. */
  readonly gradientFactor: number;
  /** What GF99 would be at the surface now. */
  readonly surfaceGradientFactor: number;
  /** The NDL: the whole seconds left at this depth before there is a ceiling. Infinity if that is more than a day. */
  readonly noStopTime: number;
  /** With all stops. Infinity if one of them never clears. */
  readonly timeToSurface: number;
  /** The share of the oxygen limit that is used up. */
  readonly cns: number;
  readonly otu: number;
  readonly hazards: Hazard[];
}

const highestFactor = (tissues: Tissue[]): number => Math.max(...tissues.map(({ gradientFactor }) => gradientFactor));

export class LazyState implements DecoState {
  readonly time: number;
  readonly depth: number;
  readonly ceiling: number;
  readonly #diver: Diver;
  readonly #anchor: number;
  readonly #decoGases: readonly Mix[];
  readonly #model: Model;

  constructor(diver: Diver, anchor: number, decoGases: readonly Mix[], model: Model) {
    this.time = diver.time;
    this.depth = diver.depth;
    this.ceiling = slopedCeiling(diver.loads, anchor, model);
    this.#diver = diver;
    this.#anchor = anchor;
    this.#decoGases = decoGases;
    this.#model = model;
  }

  get gas(): Mix {
    const { oxygen, helium } = this.#diver.breathing.gas;
    return { oxygen, helium };
  }

  get ppo2(): number {
    return ppo2At(this.#diver.breathing, this.depth, this.#model);
  }

  get tissues(): Tissue[] {
    return tissuesAt(this.#diver.loads, this.depth, this.#model);
  }

  get leadingTissue(): number {
    const factors = this.tissues.map(({ gradientFactor }) => gradientFactor);
    return factors.indexOf(Math.max(...factors));
  }

  get gradientFactor(): number {
    return Math.max(0, highestFactor(this.tissues));
  }

  get surfaceGradientFactor(): number {
    return Math.max(0, highestFactor(tissuesAt(this.#diver.loads, 0, this.#model)));
  }

  get noStopTime(): number {
    const model = this.#model;
    const needsStop = (loads: Loads): boolean => !tolerates(loads, model.surfacePressure, model.high, model);
    const coarse = timeUntil(this.#diver, needsStop, { step: 60, limit: DAY }, model);
    if (coarse === 0 || coarse === Infinity) return coarse;
    const lastMinute = stayed(this.#diver, coarse - 60, model);
    return coarse - 60 + Math.min(60, timeUntil(lastMinute, needsStop, { step: 1, limit: 60 }, model)) - 1;
  }

  get timeToSurface(): number {
    const [diver, model] = [this.#diver, this.#model];
    const anchor = deepened(this.#anchor, diver.loads, model);
    const gases = diver.breathing.setpoint > 0 ? [] : this.#decoGases;
    const end = ascended({ legs: [], diver, anchor }, { target: 0, gases, model }).diver;
    return end.depth > 0 ? Infinity : end.time - this.time;
  }

  get cns(): number {
    return this.#diver.cns;
  }

  get otu(): number {
    return this.#diver.otu;
  }

  get hazards(): Hazard[] {
    const present: Record<Hazard, boolean> = {
      'above-ceiling': this.depth < this.ceiling,
      'low-oxygen': isHypoxic(this.ppo2, this.#model),
      'high-oxygen': this.ppo2 > PPO2.most,
    };
    return (Object.keys(present) as Hazard[]).filter((hazard) => present[hazard]);
  }

  toJSON(): DecoState {
    const { time, depth, ceiling, gas, ppo2, noStopTime, timeToSurface, cns, otu, hazards } = this;
    const { gradientFactor, surfaceGradientFactor, leadingTissue, tissues } = this;
    const supersaturation = { gradientFactor, surfaceGradientFactor, leadingTissue, tissues };
    return { time, depth, ceiling, gas, ppo2, noStopTime, timeToSurface, cns, otu, hazards, ...supersaturation };
  }
}
