import type { EmulatorOptions } from '../protocols/emulation.js';
import type { Model } from '../protocols/family.js';
import { emulateOstc3, type Ostc3Options } from '../protocols/heinrichs-weikamp/ostc3/emulator.js';
import { emulateIconHd, type IconHdOptions } from '../protocols/mares/iconhd/emulator.js';
import { emulateAtom2, type Atom2Options } from '../protocols/oceanic/atom2/emulator.js';
import { emulatePetrel, type PetrelOptions } from '../protocols/shearwater/petrel/emulator.js';
import type { Emulator } from '../streams/emulator.js';

/** What every emulator takes, and the quirks of single families, which the others ignore. */
export type AnyEmulatorOptions = EmulatorOptions & Atom2Options & IconHdOptions & Ostc3Options & PetrelOptions;

// Apart from the registry of families, so that no app bundles an emulator by accident.
const EMULATORS: Record<string, (model: Model, options: AnyEmulatorOptions) => Emulator> = {
  atom2: emulateAtom2,
  iconhd: emulateIconHd,
  ostc3: emulateOstc3,
  petrel: emulatePetrel,
};

/** A stand-in for a device, to put on a `virtualLink`. */
export function emulate(model: Model, options: AnyEmulatorOptions = {}): Emulator {
  const { transport = model.transports[0] } = options;
  return { kind: transport, ...EMULATORS[model.family]!(model, { ...options, transport }) };
}
