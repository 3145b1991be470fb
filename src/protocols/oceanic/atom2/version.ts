import { fromAscii, toAscii } from '../../../streams/bytes.js';
import { u16be } from '../../../streams/fields.js';
import { MEMORY, MEMORY_BY_SIZE, type Atom2Memory } from './memories.js';
import { MODELS, type Atom2Model } from './models.js';

/** What a device's version tells. The firmware is two letters, such as `1B`, read as one number. */
export interface Recognised {
  model?: Atom2Model;
  firmware: number;
  memory: Atom2Memory;
}

const WILDCARD = '?';

export const firmwareAt = ({ version }: Atom2Model): number => version.indexOf(WILDCARD);

export const memoryOf = ({ memory, older }: Atom2Model, firmware: number): Atom2Memory =>
  older && firmware < u16be(fromAscii(older.before), 0) ? older.memory : memory;

export function recognise(version: Uint8Array): Recognised {
  const fits = (pattern: string): boolean =>
    version.every((code, at) => pattern[at] === WILDCARD || pattern.charCodeAt(at) === code);
  const model = MODELS.find((row) => fits(row.version));
  if (!model) return { firmware: 0, memory: MEMORY_BY_SIZE[toAscii(version.subarray(12))] ?? MEMORY.vt3 };
  const firmware = u16be(version, firmwareAt(model));
  return { model, firmware, memory: memoryOf(model, firmware) };
}
