import { formatError, hasCode } from '../streams/errors.js';
import { contradictionsIn, SURELY_UNDER_WATER } from './contradictions.js';
import type { Deco, Dive, DiveMode, Gas, Sample, SampleEvent, Tank } from './dive.js';
import { LIMITS } from './limits.js';
import { implausibleValues } from './plausibility.js';

/** A damaged profile could otherwise warn at every sample. */
const MAX_WARNINGS = 20;

const NO_READINGS: NonNullable<Sample['pressures']> = [];

const tooManySamples = (): Error => formatError(`The dive has more samples than the limit of ${LIMITS.samples}`);

export type DiveSummary = Partial<Omit<Dive, 'samples' | 'warnings'>>;

/** A dive while a parser reads it. */
export class Draft {
  readonly samples: Sample[] = [];
  readonly #warnings: string[] = [];
  #gas = NaN;
  #mode: DiveMode | undefined;
  #firstWithMode: Sample | undefined;

  /** The newest sample, if there is one. */
  get last(): Sample | undefined {
    return this.samples[this.samples.length - 1];
  }

  add(sample: Sample): Sample {
    const { samples } = this;
    if (samples.length >= LIMITS.samples) throw tooManySamples();
    // `push` would stay a call here, and take a fifth of a simple parser's time.
    samples[samples.length] = sample;
    return sample;
  }

  /** Adds a sample whose values follow one by one. An empty literal has room for them, where `{ time }` has none. */
  addAt(time: number): Sample {
    const sample = {} as Sample;
    sample.time = time;
    return this.add(sample);
  }

  /** For devices that name the gas in every sample: keeps the changes. A dive without gases has none. */
  breathe(sample: Sample, gas: number, gases: readonly Gas[]): void {
    if (gas !== this.#gas && gases.length > 0) this.#switchGas(sample, gas, gases);
  }

  #switchGas(sample: Sample, gas: number, gases: readonly Gas[]): void {
    if (gases[gas]) sample.gas = gas;
    else this.warn(`The sample at ${sample.time} s switches to a gas that the dive does not have`);
    this.#gas = gas;
  }

  /** For devices that name the mode in their samples or events: keeps the changes, such as a bailout. */
  diveIn(sample: Sample, mode: DiveMode | undefined): void {
    if (mode === undefined || mode === this.#mode) return;
    sample.mode = this.#mode = mode;
    this.#firstWithMode ??= sample;
  }

  /**
   * A tank's pressures by its readings, for a device whose header has none. The log may run on at the surface, where
   * valves are shut and hoses vented, so the end is the last reading under water.
   */
  pressuresOf(tank: number): Pick<Tank, 'beginPressure' | 'endPressure'> {
    let [beginPressure, last, lastUnderWater]: (number | undefined)[] = [];
    let depth = 0;
    for (const sample of this.samples) {
      depth = sample.depth ?? depth;
      for (const reading of sample.pressures ?? NO_READINGS) {
        if (reading.tank !== tank) continue;
        last = reading.pressure;
        beginPressure ??= last;
        if (depth > 0) lastUnderWater = last;
      }
    }
    return { beginPressure, endPressure: lastUnderWater ?? last };
  }

  /** The ends of the samples' track. There is no reception under water, so a fix that no depth follows is the exit's. */
  positions(): Pick<Dive, 'location' | 'exitLocation'> {
    let location, exitLocation;
    let hasDived = false;
    for (const sample of this.samples) {
      location ??= sample.location;
      if ((sample.depth ?? 0) > SURELY_UNDER_WATER) {
        hasDived = true;
        exitLocation = undefined;
      } else if (hasDived) exitLocation = sample.location ?? exitLocation;
    }
    return { location, exitLocation };
  }

  /** Reads a profile, of which damage costs only the rest: a `data-format` error becomes a warning. */
  salvage(readProfile: () => void): void {
    try {
      readProfile();
    } catch (error) {
      if (!hasCode(error, 'data-format') || this.samples.length >= LIMITS.samples) throw error;
      this.warn(`The profile is damaged, and is kept only up to ${this.last?.time ?? 0} s. ${error.message}`);
    }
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
    const used = equipmentUsedIn(samples);
    const dive = present(summary, EQUIPMENT) as Dive;
    dive.gases = withUse(summary.gases, used.gases);
    dive.tanks = withUse(summary.tanks, used.tanks);
    dive.sensors = withUse(summary.sensors, used.sensors);
    dive.samples = samples;
    if (this.#firstWithMode && this.#firstWithMode.mode === dive.mode) delete this.#firstWithMode.mode;
    const warnings = this.#warnings.concat(implausibleValues(dive), contradictionsIn(dive));
    if (warnings.length > 0) dive.warnings = warnings;
    return dive;
  }
}

/** By index. */
type Used = Record<'gases' | 'tanks' | 'sensors', boolean[]>;

function equipmentUsedIn(samples: Sample[]): Used {
  const used: Used = { gases: [], tanks: [], sensors: [] };
  for (let index = 0; index < samples.length; index++) {
    const { gas, pressures, sensors, cells } = samples[index]!;
    if (gas !== undefined) used.gases[gas] = true;
    if (pressures) for (const { tank } of pressures) used.tanks[tank] = true;
    if (sensors) for (const { sensor } of sensors) used.sensors[sensor] = true;
    if (cells) for (const { sensor } of cells) used.sensors[sensor] = true;
  }
  return used;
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

/** Leaves out what is absent, and gives nothing if all is. It is for a part of a dive, such as a battery. */
export function ifAny<T extends object>(values: T): T | undefined {
  const kept = present(values);
  return Object.keys(kept).length > 0 ? kept : undefined;
}

/** Most devices store one time: that of the next stop if there is one, else what is left without stops. */
export const decoOf = (stopDepth: number, time: number): Deco =>
  stopDepth > 0 ? { type: 'deco-stop', time, depth: stopDepth } : { type: 'no-stop', time };

/** `push` would reserve room for 17 entries, where most samples have one or two. */
function appended<T>(list: T[] | undefined, entry: T): T[] {
  if (!list) return [entry];
  if (list.length === 1) return [list[0]!, entry];
  list.push(entry);
  return list;
}

export function addPressure(sample: Sample, tank: number, pressure: number): void {
  sample.pressures = appended(sample.pressures, { tank, pressure });
}

export function addSensor(sample: Sample, sensor: number, ppo2: number): void {
  sample.sensors = appended(sample.sensors, { sensor, ppo2 });
}

export function addCell(sample: Sample, sensor: number, millivolts: number): void {
  sample.cells = appended(sample.cells, { sensor, millivolts });
}

export function addEvent(sample: Sample, event: SampleEvent): void {
  sample.events = appended(sample.events, event);
}
