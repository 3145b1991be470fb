import {
  addEvent, formatError, type DiveMode, type Draft, type Gas, type Sample, type SampleEvent
} from '../../../driver/index.js';

/** On a rebreather, a switch to a gas that is no part of the loop is a bailout. */
const modeOn = (gas: Gas | undefined): DiveMode | undefined =>
  gas?.usage === 'diluent' ? 'closed-circuit' : gas?.enabled && !gas.usage ? 'open-circuit' : undefined;

/** A profile while it is read. Values go to the newest sample, and what needs several of them waits for its end. */
export class Profile {
  readonly draft: Draft;
  maxDepth: number | undefined;
  /** The tank that the next pressure is of. */
  tank = -1;
  ceiling = 0;
  timeToSurface = 0;
  customSetpoint: number | undefined;
  /** The name of the setpoint that this sample switches to. */
  setpointName: string | undefined;
  /** Of each kind of condition, the one that the next flag begins or ends. */
  readonly conditions = new Map<string, { code: number; label: string }>();

  #sample: Sample | undefined;
  #milliseconds: number | undefined;
  readonly #gasSwitches: { sample: Sample; gas: number }[] = [];
  readonly #setpointSwitches: { sample: Sample; name: string; custom: number | undefined }[] = [];
  readonly #unknownCounts = new Map<string, number>();

  constructor(draft: Draft) {
    this.draft = draft;
  }

  get sample(): Sample {
    return (this.#sample ??= this.draft.addAt(0));
  }

  advance(milliseconds: number): void {
    this.#closeSample();
    this.#milliseconds = (this.#milliseconds ?? 0) + milliseconds;
    this.#sample = this.draft.addAt(this.#milliseconds / 1000);
  }

  switchGas(gas: number): void {
    this.#gasSwitches.push({ sample: this.sample, gas });
  }

  addUnknown(name: string, details: Pick<SampleEvent, 'phase' | 'value'>): void {
    addEvent(this.sample, { type: 'unknown', name, ...details });
    this.#unknownCounts.set(name, (this.#unknownCounts.get(name) ?? 0) + 1);
  }

  /** Settles what depends on the header, which is whole only at the end of the file. */
  finish(
    { gases, mode }: { gases: readonly Gas[]; mode?: DiveMode },
    { low, high }: Record<'low' | 'high', number | undefined>,
  ): void {
    const { draft } = this;
    if (this.#sample && this.#milliseconds === undefined) throw formatError('Its samples have no times');
    this.#closeSample();
    for (const { sample, gas } of this.#gasSwitches) {
      if (gases[gas]) sample.gas = gas;
      else draft.warn(`The sample at ${sample.time} s switches to a gas that the dive does not have`);
      if (mode === 'closed-circuit') draft.diveIn(sample, modeOn(gases[gas]));
    }
    for (const { sample, name, custom } of this.#setpointSwitches) {
      const setpoint = name === 'low' ? low : name === 'high' ? high : custom;
      if (setpoint) sample.setpoint = setpoint;
      else draft.warn(`The dive switches to its ${name} setpoint, and does not record its value`);
    }
    for (const [name, count] of this.#unknownCounts) draft.warn(`Events of the unknown type "${name}": ${count}`);
  }

  #closeSample(): void {
    const { ceiling, timeToSurface, setpointName } = this;
    if ((ceiling > 0 || timeToSurface > 0) && !this.sample.deco) {
      // The device has a moving ceiling, and no stop with a time of its own.
      this.sample.deco = { type: 'deco-stop', time: 0, depth: ceiling };
      if (timeToSurface > 0) this.sample.timeToSurface = timeToSurface;
    }
    if (setpointName) {
      this.#setpointSwitches.push({ sample: this.sample, name: setpointName, custom: this.customSetpoint });
    }
    this.ceiling = this.timeToSurface = 0;
    this.setpointName = undefined;
  }
}
