import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Cochran: the Commander and the EMC. */
export const cochran: Family = defineFamily({ name: 'cochran', models: MODELS, defaultNumber: 0, backend, parser });
