import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Deep Six Excursion, and the same computer under other brands. */
export const excursion: Family = defineFamily({ name: 'excursion', models: MODELS, defaultNumber: 0, backend, parser });
