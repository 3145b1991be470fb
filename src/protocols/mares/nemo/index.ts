import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Mares Nemo watches. */
export const nemo: Family = defineFamily({ name: 'nemo', models: MODELS, defaultNumber: 0, backend, parser });
