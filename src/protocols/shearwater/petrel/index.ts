import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Shearwater, from the Petrel on. */
export const petrel: Family = defineFamily({ name: 'petrel', models: MODELS, defaultNumber: 3, backend, parser });
