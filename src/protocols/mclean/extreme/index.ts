import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The McLean Extreme. */
export const extreme: Family = defineFamily({ name: 'extreme', models: MODELS, defaultNumber: 0, backend, parser });
