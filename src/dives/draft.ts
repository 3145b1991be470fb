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
  readonly #warnings = new Set<string>();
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
    if (this.#warnings.size < MAX_WARNINGS) this.#warnings.add(message);
  }

  /** Looks a code up. One that the table lacks, as from newer firmware, gives a warning and no value. */
  decode<T>(what: string, table: Readonly<Record<number, T>>, code: number): T | undefined {
    if (!(code in table)) this.warn(`The ${what} ${code} is not known`);
    return table[code];
  }

  finish({ gases = [], tanks = [], sensors = [], ...summary }: DiveSummary): Dive {
    const used = { gases: new Set<number>(), tanks: new Set<number>(), sensors: new Set<number>() };
    for (const sample of this.samples) {
      if (sample.gas !== undefined) used.gases.add(sample.gas);
      if (sample.pressures) for (const { tank } of sample.pressures) used.tanks.add(tank);
      if (sample.sensors) for (const { sensor } of sample.sensors) used.sensors.add(sensor);
    }
    const dive: Dive = {
      ...present(summary),
      gases: withUse(gases, used.gases),
      tanks: withUse(tanks, used.tanks),
      sensors: withUse(sensors, used.sensors),
      samples: this.samples,
    };
    const warnings = [...this.#warnings, ...implausibleValues(dive)];
    return warnings.length > 0 ? { ...dive, warnings } : dive;
  }
}

function present<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}

/** Also lists what the samples refer to and the device does not describe, so that every index finds an entry. */
function withUse<T extends object>(described: T[], used: Set<number>): T[] {
  const length = Math.max(described.length, ...[...used].map((index) => index + 1));
  return Array.from({ length }, (_, index) =>
    present({ ...described[index], used: used.size > 0 ? used.has(index) : undefined } as T),
  );
}

export const gasOf = (oxygenPercent: number, heliumPercent = 0): Gas => ({
  oxygen: oxygenPercent / 100,
  helium: heliumPercent / 100,
});

/** Most devices store one time: that of the next stop if there is one, else what is left without stops. */
export const decoOf = (stopDepth: number, time: number): Deco =>
  stopDepth > 0 ? { type: 'deco-stop', time, depth: stopDepth } : { type: 'no-stop', time };

export function addPressure(sample: Sample, tank: number, pressure: number): void {
  (sample.pressures ??= []).push({ tank, pressure });
}

export function addEvent(sample: Sample, event: SampleEvent): void {
  (sample.events ??= []).push(event);
}
