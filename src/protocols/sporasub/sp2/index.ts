import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Sporasub SP2, a watch for freediving. */
export const sp2: Family = defineFamily({ name: 'sp2', models: MODELS, defaultNumber: 0, backend, parser });
