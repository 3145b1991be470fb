import type { Family } from './family.js';
import { ostc3 } from './heinrichs-weikamp/ostc3/index.js';
import { iconhd } from './mares/iconhd/index.js';
import { atom2 } from './oceanic/atom2/index.js';
import { petrel } from './shearwater/petrel/index.js';

export const families: readonly Family[] = [atom2, iconhd, ostc3, petrel];
