import type { Family } from './family.js';
import { cobalt } from './atomic-aquatics/cobalt/index.js';
import { aqualand } from './citizen/aqualand/index.js';
import { cochran } from './cochran/cochran/index.js';
import { edy } from './cressi/edy/index.js';
import { goa } from './cressi/goa/index.js';
import { leonardo } from './cressi/leonardo/index.js';
import { excursion } from './deep-six/excursion/index.js';
import { cosmiq } from './deepblu/cosmiq/index.js';
import { nitekq } from './dive-rite/nitekq/index.js';
import { freedom } from './divesoft/freedom/index.js';
import { idive } from './divesystem/idive/index.js';
import { symbios } from './halcyon/symbios/index.js';
import { frog } from './heinrichs-weikamp/frog/index.js';
import { ostc } from './heinrichs-weikamp/ostc/index.js';
import { ostc3 } from './heinrichs-weikamp/ostc3/index.js';
import { lynx } from './liquivision/lynx/index.js';
import { darwin } from './mares/darwin/index.js';
import { iconhd } from './mares/iconhd/index.js';
import { nemo } from './mares/nemo/index.js';
import { puck } from './mares/puck/index.js';
import { extreme } from './mclean/extreme/index.js';
import { atom2 } from './oceanic/atom2/index.js';
import { i330r } from './oceanic/i330r/index.js';
import { veo250 } from './oceanic/veo250/index.js';
import { vtpro } from './oceanic/vtpro/index.js';
import { s1 } from './oceans/s1/index.js';
import { sensus } from './reefnet/sensus/index.js';
import { sensuspro } from './reefnet/sensuspro/index.js';
import { sensusultra } from './reefnet/sensusultra/index.js';
import { screen } from './seac/screen/index.js';
import { petrel } from './shearwater/petrel/index.js';
import { predator } from './shearwater/predator/index.js';
import { sp2 } from './sporasub/sp2/index.js';
import { d9 } from './suunto/d9/index.js';
import { eon } from './suunto/eon/index.js';
import { eonsteel } from './suunto/eonsteel/index.js';
import { solution } from './suunto/solution/index.js';
import { vyper } from './suunto/vyper/index.js';
import { vyper2 } from './suunto/vyper2/index.js';
import { divecomputereu } from './tecdiving/divecomputereu/index.js';
import { aladin } from './uwatec/aladin/index.js';
import { memomouse } from './uwatec/memomouse/index.js';
import { smart } from './uwatec/smart/index.js';
import { n2ition3 } from './zeagle/n2ition3/index.js';

export const families: readonly Family[] = [
  aladin,
  aqualand,
  atom2,
  cobalt,
  cochran,
  cosmiq,
  d9,
  darwin,
  divecomputereu,
  edy,
  eon,
  eonsteel,
  excursion,
  extreme,
  freedom,
  frog,
  goa,
  i330r,
  iconhd,
  idive,
  leonardo,
  lynx,
  memomouse,
  n2ition3,
  nemo,
  nitekq,
  ostc,
  ostc3,
  petrel,
  predator,
  puck,
  s1,
  screen,
  sensus,
  sensuspro,
  sensusultra,
  smart,
  solution,
  sp2,
  symbios,
  veo250,
  vtpro,
  vyper,
  vyper2,
];
