import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Mares Darwin, M1, M2 and Airlab. */
export const darwin: Family = defineFamily({ name: 'darwin', models: MODELS, defaultNumber: 0, backend, parser });
