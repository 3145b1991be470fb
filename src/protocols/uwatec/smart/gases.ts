import { field, gasOf, readFields, u16le, type Draft, type Gas, type Tank } from '../../../driver/index.js';
import type { SlotFields } from './formats.js';

interface Slot {
  oxygen: number;
  helium?: number;
  begin?: number;
  end?: number;
}

/** The kinds of note that describe the slots 0 to 9. */
const SLOT_NOTES = { first: 32, last: 41, size: 15 };
const NOTE = { oxygen: field(1, u16le), helium: field(3, u16le), begin: field(5, u16le), end: field(7, u16le) };
const NO_SIGNAL = 0xffff;
const UNITS_PER_BAR = 128;

/** A dive's gases and tanks. The device numbers them by slot, and a slot may have either, both or neither. */
export class Cylinders {
  readonly gases: Gas[] = [];
  readonly tanks: Tank[] = [];
  /** The indexes into those, by slot. */
  readonly gasIn: (number | undefined)[] = [];
  readonly tankIn: (number | undefined)[] = [];

  readHeader(header: Uint8Array, slots: readonly SlotFields[], hasTanks: boolean): void {
    slots.forEach(({ oxygen, begin, end }, number) =>
      this.#add(number, { oxygen: oxygen(header), ...(hasTanks && { begin: begin?.(header), end: end?.(header) }) }),
    );
  }

  readNote(note: Uint8Array, draft: Draft): void {
    const [kind = 0] = note;
    if (kind < SLOT_NOTES.first || kind > SLOT_NOTES.last) return;
    const number = kind - SLOT_NOTES.first;
    if (note.length >= SLOT_NOTES.size) this.#add(number, readFields(NOTE, note));
    else draft.warn(`The description of gas ${number + 1} is too short to read`);
  }

  #add(number: number, { oxygen, helium = 0, begin = 0, end = 0 }: Slot): void {
    const hasGas = oxygen + helium > 0;
    if (hasGas) this.gasIn[number] ??= this.gases.push(gasOf(oxygen, helium)) - 1;
    if (begin + end === 0 || begin === NO_SIGNAL || end === NO_SIGNAL || number in this.tankIn) return;
    this.tankIn[number] = this.tanks.length;
    this.tanks.push({
      gas: hasGas ? this.gasIn[number] : undefined,
      beginPressure: begin / UNITS_PER_BAR,
      endPressure: end / UNITS_PER_BAR,
    });
  }
}
