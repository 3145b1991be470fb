// The events in the profiles of the d9 and vyper2 families.
import {
  addEvent, field, flag, formatError, gasOf, hexNumber, readFields, section, u16le, u8, type Draft, type Gas,
  type Sample, type SampleEvent
} from '../../../../driver/index.js';
import { gasIndex, type Format } from './formats.js';

export interface Breathing {
  gases: readonly Gas[];
  /** How many of them, at the start, are a rebreather's. */
  diluents: number;
  first: number;
  /** Whether the dive is on a rebreather, where a gas that is no diluent is a bailout. */
  isLoop: boolean;
}

const KIND = { next: 1, surface: 2, alarm: 3, mark: 4, nitroxSwitch: 5, gasSwitch: 6 } as const;
const SIZES: Readonly<Record<number, number>> = {
  [KIND.next]: 4,
  [KIND.surface]: 2,
  [KIND.alarm]: 2,
  [KIND.mark]: 4,
  [KIND.nitroxSwitch]: 2,
  [KIND.gasSwitch]: 4,
};

const NEXT = { sample: field(0, u16le), distance: field(2, u16le) };
const ALARM = { code: field(0, u8, 0x7f), isOver: flag(0, 0x80) };
const SWITCH = { number: field(0, u8, 0x0f), isDiluent: flag(0, 0x80), helium: field(1), oxygen: field(2) };
const [DELAY, HALF_DEGREES, SETPOINT] = [field(1), field(2, u16le), field(3)];
const NO_BEARING = 0xffff;

/** Where several are due, the first of these is shown. */
const STOP_TYPES = ['deep-stop', 'deco-stop', 'safety-stop'] as const;
type Stop = (typeof STOP_TYPES)[number];

/** A mandatory safety stop, `01` or `14`, binds the diver as a decompression stop does. */
const STOPS: Readonly<Record<number, Stop>> = {
  0x00: 'safety-stop',
  0x01: 'deco-stop',
  0x02: 'deep-stop',
  0x03: 'deco-stop',
  0x13: 'deep-stop',
  0x14: 'deco-stop',
};

const ALARMS: Readonly<Record<number, SampleEvent>> = {
  0x04: { type: 'ascent' },
  0x05: { type: 'ceiling' },
  0x06: { type: 'safety-stop-ceiling' },
  0x07: { type: 'floor' },
  0x08: { type: 'dive-time' },
  0x09: { type: 'max-depth' },
  0x0a: { type: 'oxygen-limit', value: 80 },
  0x0b: { type: 'oxygen-limit', value: 100 },
  0x0c: { type: 'ppo2' },
  0x0d: { type: 'air-time' },
  0x0e: { type: 'rgbm' },
  0x0f: { type: 'ppo2' },
  0x10: { type: 'ppo2' },
  0x11: { type: 'tissue-level' },
  0x12: { type: 'tissue-level' },
};

function addDelayed(sample: Sample, event: SampleEvent, body: Uint8Array): void {
  const delay = DELAY(body);
  addEvent(sample, delay > 0 ? { ...event, delay } : event);
}

const sameMix = (a: Gas | undefined, b: Gas): boolean => a?.oxygen === b.oxygen && a.helium === b.helium;

/** Events come in groups. Each follows a sample, and ends by saying which sample the next one follows. */
export class EventReader {
  readonly #draft: Draft;
  readonly #format: Format;
  readonly #breathing: Breathing;
  readonly #stops = new Set<Stop>();
  #due: number;

  constructor(draft: Draft, format: Format, breathing: Breathing, firstDue: number) {
    this.#draft = draft;
    this.#format = format;
    this.#breathing = breathing;
    this.#due = firstDue;
  }

  /** Completes the sample with this number, counted from 1, whose values end at `offset`. Gives the next one's offset. */
  follow(sample: Sample, number: number, data: Uint8Array, offset: number): number {
    if (number === 1) this.#draft.breathe(sample, this.#breathing.first, this.#breathing.gases);
    const end = number === this.#due ? this.#readGroup(sample, data, offset) : offset;
    const { isLoop, diluents } = this.#breathing;
    if (isLoop && sample.gas !== undefined) {
      this.#draft.diveIn(sample, sample.gas < diluents ? 'closed-circuit' : 'open-circuit');
    }
    sample.deco = { type: STOP_TYPES.find((stop) => this.#stops.has(stop)) ?? 'no-stop' };
    return end;
  }

  #readGroup(sample: Sample, data: Uint8Array, from: number): number {
    let offset = from;
    for (let kind; kind !== KIND.next && offset < data.length;) {
      kind = u8(data, offset++);
      const extra = kind === KIND.gasSwitch && this.#format.switchHasSetpoint ? 1 : 0;
      const body = section(data, offset, (SIZES[kind] ?? 0) + extra);
      this.#read(sample, kind, body);
      offset += body.length;
    }
    return offset;
  }

  #read(sample: Sample, kind: number, body: Uint8Array): void {
    switch (kind) {
      case KIND.next:
        if (NEXT.sample(body) !== this.#due) throw formatError(`The events of sample ${this.#due} are out of place`);
        this.#due += NEXT.distance(body);
        return;
      case KIND.surface:
        return addDelayed(sample, { type: 'surface' }, body);
      case KIND.alarm:
        return this.#alarm(sample, body);
      case KIND.mark:
        if (HALF_DEGREES(body) === NO_BEARING) addDelayed(sample, { type: 'bookmark' }, body);
        else sample.bearing = Math.floor(HALF_DEGREES(body) / 2);
        return;
      case KIND.nitroxSwitch:
        return this.#switchTo(sample, gasOf(u8(body, 0)));
      case KIND.gasSwitch: {
        const { number, isDiluent, oxygen, helium } = readFields(SWITCH, body);
        if (isDiluent && this.#format.switchHasSetpoint) sample.setpoint = SETPOINT(body) / 10;
        return this.#switchTo(sample, gasOf(oxygen, helium), gasIndex(number, isDiluent, this.#breathing.diluents));
      }
      default:
        return this.#draft.warn(`The kind of event ${hexNumber(kind)} is not known, and later values may be wrong`);
    }
  }

  #alarm(sample: Sample, body: Uint8Array): void {
    const { code, isOver } = readFields(ALARM, body);
    const stop = STOPS[code];
    if (!stop) {
      const alarm = this.#draft.decode('alarm', ALARMS, code) ?? { type: 'unknown', value: code };
      addDelayed(sample, { ...alarm, phase: isOver ? 'end' : 'begin' }, body);
    } else if (isOver) this.#stops.delete(stop);
    else this.#stops.add(stop);
  }

  /** The older kind of switch names only the mix. */
  #switchTo(sample: Sample, mix: Gas, named?: number): void {
    const { gases, diluents } = this.#breathing;
    const index = named ?? gases.findIndex((gas, place) => place >= diluents && sameMix(gas, mix));
    if (sameMix(gases[index], mix)) sample.gas = index;
    else this.#draft.warn(`The sample at ${sample.time} s switches to a gas that the dive does not have`);
  }
}
