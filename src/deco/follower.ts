import type { Gas, Sample } from '../dives/dive.js';
import { openCircuit, type Breathing } from './breathing.js';
import { DAY, DEEPEST, invalid, within } from './checks.js';
import { beforeDive, moved, type Diver, type EarlierDive } from './diver.js';
import { AIR, checked } from './gas.js';
import { deepened } from './gradient.js';
import { modelOf, type Model, type ModelOptions } from './model.js';
import { LazyState, type DecoState } from './state.js';

/** `gas` is an index into the gases. It and `setpoint` hold until the next, and a set point of 0 is open circuit. */
export type DecoSample = Pick<Sample, 'time' | 'depth' | 'gas' | 'setpoint'>;

export interface DecoOptions extends ModelOptions {
  /** The first is breathed until a sample names another. The default is air. */
  gases?: readonly Gas[];
  after?: EarlierDive;
}

/** The anchor is looked for at multiples of these seconds, not at the samples, so that it does not depend on their rate. */
const ANCHOR_PERIOD = 10;

/** In metres. Waves and weather make a sensor read a little above the surface. */
const HIGHEST_READING = -3;
/** Seconds since 1970 pass, and milliseconds do not. */
const LATEST = 1e11;
const LONGEST_GAP = 30 * DAY;

const isForAscent = ({ enabled, used, usage }: Gas): boolean =>
  usage !== 'diluent' && (used || (enabled ?? used ?? true));

/** Takes a diver along the samples of a profile. */
export class Follower {
  readonly #model: Model;
  readonly #gases: readonly Gas[];
  readonly #decoGases: readonly Gas[];
  #diver: Diver;
  /** The deepest ceiling by the low gradient factor since the diver left the surface. */
  #anchor = 0;
  #hasDepth = false;
  #lastTime = 0;
  /** Switches in samples with no depth. Where they took place shows only with the next depth. */
  #waiting: DecoSample[] = [];

  constructor({ gases = [AIR], after, ...options }: DecoOptions) {
    if (!Array.isArray(gases) || gases.length === 0) throw invalid('There must be at least one gas');
    this.#model = modelOf(options);
    // Devices list empty slots too. One is an error only if it is breathed.
    this.#decoGases = gases
      .filter((gas: Gas) => gas?.oxygen !== 0)
      .map(checked)
      .filter(isForAscent);
    this.#gases = gases;
    this.#diver = { ...beforeDive(after, this.#model), breathing: openCircuit(gases[0]) };
  }

  /** The state at a sample, if it has a depth. */
  follow(sample: DecoSample): DecoState | undefined {
    const time = within('The time of a sample in seconds', sample?.time, 0, LATEST);
    if (time < this.#lastTime) throw invalid(`Time runs backwards, from ${this.#lastTime} s to ${time} s`);
    this.#lastTime = time;
    if (sample.depth === undefined) {
      if (isSwitch(sample)) this.#waiting.push(sample);
      return undefined;
    }
    const depth = Math.max(0, within('The depth of a sample in metres', sample.depth, HIGHEST_READING, DEEPEST));
    if (!this.#hasDepth) this.#diver = { ...this.#diver, time, depth };
    while (this.#waiting.length > 0) {
      const earlier = this.#waiting.shift()!;
      if (earlier.time > this.#diver.time) this.#moveTo(this.#depthOnWay(earlier.time, depth, time), earlier.time);
      this.#switch(earlier);
    }
    this.#moveTo(depth, time);
    if (isSwitch(sample) || !this.#hasDepth) this.#switch(sample);
    this.#hasDepth = true;
    return new LazyState(this.#diver, this.#anchor, this.#decoGases, this.#model);
  }

  #depthOnWay(when: number, depth: number, time: number): number {
    const from = this.#diver;
    return when === time ? depth : from.depth + ((depth - from.depth) * (when - from.time)) / (time - from.time);
  }

  #moveTo(depth: number, time: number): void {
    const model = this.#model;
    if (depth > 0 || this.#diver.depth > 0) {
      if (time - this.#diver.time > LONGEST_GAP) throw invalid(`There is no sample for over 30 days before ${time} s`);
      const first = (Math.floor(this.#diver.time / ANCHOR_PERIOD) + 1) * ANCHOR_PERIOD;
      for (let mark = first; mark <= time; mark += ANCHOR_PERIOD) {
        this.#diver = moved(this.#diver, this.#depthOnWay(mark, depth, time), mark, model);
        this.#anchor = deepened(this.#anchor, this.#diver.loads, model);
      }
    }
    if (time > this.#diver.time || depth !== this.#diver.depth) this.#diver = moved(this.#diver, depth, time, model);
    if (depth === 0) this.#anchor = 0;
  }

  #switch({ time, gas: index, setpoint = this.#diver.breathing.setpoint }: DecoSample): void {
    const gas = index === undefined ? this.#diver.breathing.gas : this.#gases[index];
    if (!gas) throw invalid(`The sample at ${time} s names gas ${index}, but the last is ${this.#gases.length - 1}`);
    const breathing: Breathing = { gas: checked(gas), setpoint: within('A set point in bar', setpoint, 0, 10) };
    this.#diver = { ...this.#diver, breathing };
  }
}

const isSwitch = ({ gas, setpoint }: DecoSample): boolean => gas !== undefined || setpoint !== undefined;
