import { fromAscii, toAscii, u16be } from '../../../driver/index.js';
import { matchVersion } from '../common/versions.js';
import { MEMORY, MEMORY_BY_SIZE, type Atom2Memory } from './memories.js';
import { MODELS, type Atom2Model } from './models.js';

/** What a device's version tells. */
export interface Recognised {
  model?: Atom2Model;
  firmware: number;
  memory: Atom2Memory;
}

export const layoutOf = ({ memory, older }: Atom2Model, firmware: number): Atom2Memory =>
  older && firmware < u16be(fromAscii(older.before), 0) ? older.memory : memory;

export function recognise(version: Uint8Array): Recognised {
  const { model, firmware } = matchVersion(MODELS, version);
  if (!model) return { firmware, memory: MEMORY_BY_SIZE[toAscii(version.subarray(12))] ?? MEMORY.vt3 };
  return { model, firmware, memory: layoutOf(model, firmware) };
}
