import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Shearwater Predator. */
export const predator: Family = defineFamily({ name: 'predator', models: MODELS, defaultNumber: 2, backend, parser });
