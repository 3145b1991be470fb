import type { Family } from './family.js';
import { goa } from './cressi/goa/index.js';
import { idive } from './divesystem/idive/index.js';
import { symbios } from './halcyon/symbios/index.js';
import { ostc3 } from './heinrichs-weikamp/ostc3/index.js';
import { iconhd } from './mares/iconhd/index.js';
import { extreme } from './mclean/extreme/index.js';
import { atom2 } from './oceanic/atom2/index.js';
import { petrel } from './shearwater/petrel/index.js';
import { eonsteel } from './suunto/eonsteel/index.js';

export const families: readonly Family[] = [atom2, eonsteel, extreme, goa, iconhd, idive, ostc3, petrel, symbios];
