import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Mares, from the Icon HD to the Genius and Sirius. */
export const iconhd: Family = defineFamily({ name: 'iconhd', models: MODELS, defaultNumber: 0x14, backend, parser });
