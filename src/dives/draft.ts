import { formatError } from '../streams/errors.js';
import type { Deco, Dive, Gas, Sample, SampleEvent } from './dive.js';
import { LIMITS } from './limits.js';
import { implausibleValues } from './plausibility.js';

/** A damaged profile could otherwise warn at every sample. */
const MAX_WARNINGS = 20;

export type DiveSummary = Partial<Omit<Dive, 'samples' | 'warnings'>>;

/** A dive while a parser reads it. */
export class Draft {
  readonly samples: Sample[] = [];
  readonly #warnings: string[] = [];
  #gas: number | undefined;

  /** The newest sample, if there is one. */
  get last(): Sample | undefined {
    return this.samples[this.samples.length - 1];
  }

  add(sample: Sample): Sample {
    if (this.samples.length >= LIMITS.samples) {
      throw formatError(`The dive has more samples than the limit of ${LIMITS.samples}`);
    }
    this.samples.push(sample);
    return sample;
  }

  /** For devices that name the gas in every sample: keeps the changes. A dive without gases has none. */
  breathe(sample: Sample, gas: number, gases: readonly Gas[]): void {
    if (gas === this.#gas || gases.length === 0) return;
    if (gases[gas]) sample.gas = gas;
    else this.warn(`The sample at ${sample.time} s switches to a gas that the dive does not have`);
    this.#gas = gas;
  }

  warn(message: string): void {
    if (this.#warnings.length < MAX_WARNINGS && !this.#warnings.includes(message)) this.#warnings.push(message);
  }

  /** Looks a code up. One that the table lacks, as from newer firmware, gives a warning and no value. */
  decode<T>(what: string, table: Readonly<Record<number, T>>, code: number): T | undefined {
    if (!(code in table)) this.warn(`The ${what} ${code} is not known`);
    return table[code];
  }

  finish(summary: DiveSummary): Dive {
    const { samples } = this;
    const used: Record<'gases' | 'tanks' | 'sensors', boolean[]> = { gases: [], tanks: [], sensors: [] };
    for (const { gas, pressures, sensors } of samples) {
      if (gas !== undefined) used.gases[gas] = true;
      if (pressures) for (const { tank } of pressures) used.tanks[tank] = true;
      if (sensors) for (const { sensor } of sensors) used.sensors[sensor] = true;
    }
    const dive = present(summary, EQUIPMENT) as Dive;
    dive.gases = withUse(summary.gases, used.gases);
    dive.tanks = withUse(summary.tanks, used.tanks);
    dive.sensors = withUse(summary.sensors, used.sensors);
    dive.samples = samples;
    const warnings = this.#warnings.concat(implausibleValues(dive));
    if (warnings.length > 0) dive.warnings = warnings;
    return dive;
  }
}

/** They are put after the summary, so that JSON lists a dive's fields in one order. */
const EQUIPMENT = ['gases', 'tanks', 'sensors'];

function present<T extends object>(values: T | undefined, without: string[] = []): T {
  const kept = {} as T;
  for (const name in values) if (values[name] !== undefined && !without.includes(name)) kept[name] = values[name];
  return kept;
}

/** Also lists what the samples refer to and the device does not describe, so that every index finds an entry. */
function withUse<T extends { used?: boolean }>(described: T[] = [], used: boolean[]): T[] {
  const listed: T[] = [];
  for (let index = 0; index < described.length || index < used.length; index++) {
    const entry = present(described[index]);
    if (used.length > 0) entry.used = used[index] === true;
    listed.push(entry);
  }
  return listed;
}

export const gasOf = (oxygenPercent: number, heliumPercent = 0): Gas => ({
  oxygen: oxygenPercent / 100,
  helium: heliumPercent / 100,
});

/** Most devices store one time: that of the next stop if there is one, else what is left without stops. */
export const decoOf = (stopDepth: number, time: number): Deco =>
  stopDepth > 0 ? { type: 'deco-stop', time, depth: stopDepth } : { type: 'no-stop', time };

// Pushing onto an empty array would reserve room for 17 entries, where most samples have one.

export function addPressure(sample: Sample, tank: number, pressure: number): void {
  if (sample.pressures) sample.pressures.push({ tank, pressure });
  else sample.pressures = [{ tank, pressure }];
}

export function addEvent(sample: Sample, event: SampleEvent): void {
  if (sample.events) sample.events.push(event);
  else sample.events = [event];
}
