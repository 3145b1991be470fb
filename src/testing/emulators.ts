import type { Model } from '../protocols/family.js';
import { emulateCobalt } from '../protocols/atomic-aquatics/cobalt/emulator.js';
import { emulateAqualand } from '../protocols/citizen/aqualand/emulator.js';
import { emulateCochran } from '../protocols/cochran/cochran/emulator.js';
import { emulateEdy } from '../protocols/cressi/edy/emulator.js';
import { emulateGoa } from '../protocols/cressi/goa/emulator.js';
import { emulateLeonardo } from '../protocols/cressi/leonardo/emulator.js';
import { emulateExcursion } from '../protocols/deep-six/excursion/emulator.js';
import { emulateCosmiq } from '../protocols/deepblu/cosmiq/emulator.js';
import { emulateNitekq } from '../protocols/dive-rite/nitekq/emulator.js';
import { emulateFreedom } from '../protocols/divesoft/freedom/emulator.js';
import { emulateIdive } from '../protocols/divesystem/idive/emulator.js';
import { emulateSymbios } from '../protocols/halcyon/symbios/emulator.js';
import { emulateFrog } from '../protocols/heinrichs-weikamp/frog/emulator.js';
import { emulateOstc } from '../protocols/heinrichs-weikamp/ostc/emulator.js';
import { emulateOstc3 } from '../protocols/heinrichs-weikamp/ostc3/emulator.js';
import { emulateLynx } from '../protocols/liquivision/lynx/emulator.js';
import { emulateDarwin } from '../protocols/mares/darwin/emulator.js';
import { emulateIconHd } from '../protocols/mares/iconhd/emulator.js';
import { emulateNemo } from '../protocols/mares/nemo/emulator.js';
import { emulatePuck } from '../protocols/mares/puck/emulator.js';
import { emulateExtreme } from '../protocols/mclean/extreme/emulator.js';
import { emulateAtom2 } from '../protocols/oceanic/atom2/emulator.js';
import { emulateI330r } from '../protocols/oceanic/i330r/emulator.js';
import { emulateVeo250 } from '../protocols/oceanic/veo250/emulator.js';
import { emulateVtPro } from '../protocols/oceanic/vtpro/emulator.js';
import { emulateS1 } from '../protocols/oceans/s1/emulator.js';
import { emulateSensus } from '../protocols/reefnet/sensus/emulator.js';
import { emulateSensusPro } from '../protocols/reefnet/sensuspro/emulator.js';
import { emulateSensusUltra } from '../protocols/reefnet/sensusultra/emulator.js';
import { emulateScreen } from '../protocols/seac/screen/emulator.js';
import { emulatePetrel } from '../protocols/shearwater/petrel/emulator.js';
import { emulatePredator } from '../protocols/shearwater/predator/emulator.js';
import { emulateSp2 } from '../protocols/sporasub/sp2/emulator.js';
import { emulateD9 } from '../protocols/suunto/d9/emulator.js';
import { emulateEon } from '../protocols/suunto/eon/emulator.js';
import { emulateEonSteel } from '../protocols/suunto/eonsteel/emulator.js';
import { emulateSolution } from '../protocols/suunto/solution/emulator.js';
import { emulateVyper } from '../protocols/suunto/vyper/emulator.js';
import { emulateVyper2 } from '../protocols/suunto/vyper2/emulator.js';
import { emulateDiveComputerEu } from '../protocols/tecdiving/divecomputereu/emulator.js';
import { emulateAladin } from '../protocols/uwatec/aladin/emulator.js';
import { emulateMemomouse } from '../protocols/uwatec/memomouse/emulator.js';
import { emulateSmart } from '../protocols/uwatec/smart/emulator.js';
import { emulateN2ition3 } from '../protocols/zeagle/n2ition3/emulator.js';
import type { Emulator } from '../streams/emulator.js';

// Apart from the registry of families, so that no app bundles an emulator by accident.
const EMULATORS = {
  aladin: emulateAladin,
  aqualand: emulateAqualand,
  atom2: emulateAtom2,
  cobalt: emulateCobalt,
  cochran: emulateCochran,
  cosmiq: emulateCosmiq,
  d9: emulateD9,
  darwin: emulateDarwin,
  divecomputereu: emulateDiveComputerEu,
  edy: emulateEdy,
  eon: emulateEon,
  eonsteel: emulateEonSteel,
  excursion: emulateExcursion,
  extreme: emulateExtreme,
  freedom: emulateFreedom,
  frog: emulateFrog,
  goa: emulateGoa,
  i330r: emulateI330r,
  iconhd: emulateIconHd,
  idive: emulateIdive,
  leonardo: emulateLeonardo,
  lynx: emulateLynx,
  memomouse: emulateMemomouse,
  n2ition3: emulateN2ition3,
  nemo: emulateNemo,
  nitekq: emulateNitekq,
  ostc: emulateOstc,
  ostc3: emulateOstc3,
  petrel: emulatePetrel,
  predator: emulatePredator,
  puck: emulatePuck,
  s1: emulateS1,
  screen: emulateScreen,
  sensus: emulateSensus,
  sensuspro: emulateSensusPro,
  sensusultra: emulateSensusUltra,
  smart: emulateSmart,
  solution: emulateSolution,
  sp2: emulateSp2,
  symbios: emulateSymbios,
  veo250: emulateVeo250,
  vtpro: emulateVtPro,
  vyper: emulateVyper,
  vyper2: emulateVyper2,
};

type EmulatorOf = typeof EMULATORS;

/** What every emulator takes, and the quirks of single families, which the others ignore. */
export type AnyEmulatorOptions = EmulatorOf[keyof EmulatorOf] extends (model: Model, options: infer All) => Emulator
  ? NonNullable<All>
  : never;

/** A stand-in for a device, to put on a `virtualLink`. */
export function emulate(model: Model, options: AnyEmulatorOptions = {}): Emulator {
  const { transport = model.transports[0] } = options;
  return { kind: transport, ...EMULATORS[model.family as keyof EmulatorOf](model, { ...options, transport }) };
}
