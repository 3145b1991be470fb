import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The first Suunto Solution. */
export const solution: Family = defineFamily({ name: 'solution', models: MODELS, defaultNumber: 0, backend, parser });
