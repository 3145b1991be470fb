import { addEvent, addPressure, bitsOf, type Draft } from '../../../driver/index.js';
import type { Code } from './codes.js';
import type { Format } from './formats.js';
import type { Cylinders } from './gases.js';
import { signed } from './words.js';

interface Context {
  draft: Draft;
  format: Format;
  cylinders: Cylinders;
  /** In seconds. */
  interval: number;
  metresPerMillibar: number;
}

interface Quantity {
  value: number;
  /** Changes mean nothing until a whole value has come. */
  isKnown: boolean;
}

const unknown = (value = 0): Quantity => ({ value, isKnown: false });

function update(quantity: Quantity, value: number, isChange: boolean): void {
  quantity.value = isChange ? quantity.value + value : value;
  if (!isChange) quantity.isKnown = true;
}

const MILLIBAR_PER_UNIT = 2;
const UNITS_PER_DEGREE = 2.5;
const UNITS_PER_BAR = 4;
/** The most that the display shows, in minutes. The remaining time starts there. */
const PLENTY = 99;
const NO_BEARING = 0xffff;

/** Follows a profile, which writes only what changes. A depth or a repeat closes samples with all that then holds. */
export class ProfileReader {
  readonly #context: Context;
  readonly #depth = unknown();
  readonly #temperature = unknown();
  readonly #pressure = unknown();
  readonly #remainingTime = unknown(PLENTY);
  readonly #heartRate = unknown();
  #surface = 0;
  #gasSlot = 0;
  #tankSlot = 0;
  #bearing: number | undefined;
  #isBookmarked = false;

  constructor(context: Context) {
    this.#context = context;
  }

  read({ subject, isChange, index }: Code, value: number): void {
    switch (subject) {
      case 'depth':
        // The first is the pressure at the surface.
        if (!isChange && !this.#depth.isKnown) this.#surface = value;
        update(this.#depth, value, isChange);
        return this.#close(1);
      case 'pressureAndDepth':
        this.#pressure.value += value >> 8;
        this.#depth.value += signed(value, 8);
        return this.#close(1);
      case 'pressure':
        return isChange ? update(this.#pressure, value, true) : this.#switchTank(index, value);
      case 'temperature':
        return update(this.#temperature, value, isChange);
      case 'remainingTime':
        return update(this.#remainingTime, value, isChange);
      case 'heartRate':
        return update(this.#heartRate, value, isChange);
      case 'bearing':
        this.#bearing = value === NO_BEARING ? undefined : value;
        return;
      case 'alarms':
        return this.#readAlarms(index, value);
      case 'repeat':
        return this.#close(value);
      case 'apnea':
      case 'note':
        return;
    }
  }

  #switchTank(index: number, value: number): void {
    const [slot, pressure] = this.#context.format.packsTank ? [value >> 12, value & 0xfff] : [index, value];
    this.#gasSlot = this.#tankSlot = slot;
    update(this.#pressure, pressure, false);
    this.#remainingTime.isKnown = true;
  }

  #readAlarms(index: number, value: number): void {
    const { bookmark, gas } = this.#context.format.alarms[index] ?? {};
    if (bookmark) this.#isBookmarked = (value & bookmark) !== 0;
    if (gas) this.#gasSlot = bitsOf(value, gas);
  }

  #close(count: number): void {
    const { draft, cylinders, interval, metresPerMillibar } = this.#context;
    // A switch to a slot without a transmitter repeats the last tank's pressure, which is left out.
    const tank = this.#pressure.isKnown ? cylinders.tankIn[this.#tankSlot] : undefined;
    for (let left = count; left > 0; left--) {
      const sample = draft.addAt(draft.samples.length * interval);
      if (this.#depth.isKnown)
        sample.depth = (this.#depth.value - this.#surface) * MILLIBAR_PER_UNIT * metresPerMillibar;
      if (this.#temperature.isKnown) sample.temperature = this.#temperature.value / UNITS_PER_DEGREE;
      if (this.#remainingTime.isKnown) sample.remainingBottomTime = this.#remainingTime.value * 60;
      if (this.#heartRate.isKnown) sample.heartRate = this.#heartRate.value;
      if (tank !== undefined) addPressure(sample, tank, this.#pressure.value / UNITS_PER_BAR);
      draft.breathe(sample, cylinders.gasIn[this.#gasSlot] ?? -1, cylinders.gases);
      if (this.#isBookmarked) addEvent(sample, { type: 'bookmark' });
      if (this.#bearing !== undefined) sample.bearing = this.#bearing;
      this.#bearing = undefined;
    }
  }
}
