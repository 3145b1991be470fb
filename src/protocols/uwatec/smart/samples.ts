import { addEvent, addPressure, type Draft } from '../../../dives/draft.js';
import { bitsOf } from '../../../streams/fields.js';
import { signed, type Word } from './codes.js';
import type { Format } from './formats.js';
import type { Cylinders } from './gases.js';

export interface Context {
  draft: Draft;
  format: Format;
  cylinders: Cylinders;
  /** In seconds. */
  interval: number;
  metresPerMillibar: number;
}

type Quantity = 'depth' | 'temperature' | 'pressure' | 'remainingTime' | 'heartRate';

const MILLIBAR_PER_UNIT = 2;
const UNITS_PER_DEGREE = 2.5;
const UNITS_PER_BAR = 4;
/** The most that the display shows, in minutes. The remaining time starts there. */
const PLENTY = 99;

/** Follows a profile, which writes only what changes. A depth or a repeat closes samples with all that then holds. */
export class ProfileReader {
  readonly #context: Context;
  readonly #now: Record<Quantity, number> = {
    depth: 0,
    temperature: 0,
    pressure: 0,
    remainingTime: PLENTY,
    heartRate: 0,
  };
  /** Changes mean nothing until a whole value has come. */
  readonly #known = new Set<Quantity>();
  #surface = 0;
  #gasSlot = 0;
  #tankSlot = 0;
  #bearing: number | undefined;
  #isBookmarked = false;

  constructor(context: Context) {
    this.#context = context;
  }

  read({ code: { subject, isChange, index }, value }: Word): void {
    switch (subject) {
      case 'pressureAndDepth':
        this.#now.pressure += value >> 8;
        this.#now.depth += signed(value, 8);
        return this.#close(1);
      case 'depth':
        // The first is the pressure at the surface.
        if (!isChange && !this.#known.has('depth')) this.#surface = value;
        this.#update(subject, value, isChange);
        return this.#close(1);
      case 'pressure':
        return isChange ? this.#update(subject, value, true) : this.#switchTank(index, value);
      case 'temperature':
      case 'remainingTime':
      case 'heartRate':
        return this.#update(subject, value, isChange);
      case 'bearing':
        this.#bearing = value;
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

  #update(quantity: Quantity, value: number, isChange: boolean): void {
    this.#now[quantity] = isChange ? this.#now[quantity] + value : value;
    if (!isChange) this.#known.add(quantity);
  }

  #switchTank(index: number, value: number): void {
    const [slot, pressure] = this.#context.format.packsTank ? [value >> 12, value & 0xfff] : [index, value];
    this.#gasSlot = this.#tankSlot = slot;
    this.#update('pressure', pressure, false);
    this.#known.add('remainingTime');
  }

  #readAlarms(index: number, value: number): void {
    const { bookmark, gas } = this.#context.format.alarms[index] ?? {};
    if (bookmark) this.#isBookmarked = (value & bookmark) !== 0;
    if (gas) this.#gasSlot = bitsOf(value, gas);
  }

  #close(count: number): void {
    const { draft, cylinders, interval, metresPerMillibar } = this.#context;
    const [now, known] = [this.#now, this.#known];
    // A switch to a slot without a transmitter repeats the last tank's pressure, which is left out.
    const tank = known.has('pressure') ? cylinders.tankIn.get(this.#tankSlot) : undefined;
    for (let left = count; left > 0; left--) {
      const sample = draft.add({ time: draft.samples.length * interval });
      draft.breathe(sample, cylinders.gasIn.get(this.#gasSlot) ?? -1, cylinders.gases);
      if (known.has('depth')) sample.depth = (now.depth - this.#surface) * MILLIBAR_PER_UNIT * metresPerMillibar;
      if (known.has('temperature')) sample.temperature = now.temperature / UNITS_PER_DEGREE;
      if (known.has('remainingTime')) sample.remainingBottomTime = now.remainingTime * 60;
      if (known.has('heartRate')) sample.heartRate = now.heartRate;
      if (tank !== undefined) addPressure(sample, tank, now.pressure / UNITS_PER_BAR);
      if (this.#isBookmarked) addEvent(sample, { type: 'bookmark' });
      if (this.#bearing !== undefined) sample.bearing = this.#bearing;
      this.#bearing = undefined;
    }
  }
}
