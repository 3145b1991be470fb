import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** The Cressi Leonardo, Giotto, Newton and Drake. */
export const leonardo: Family = defineFamily({ name: 'leonardo', models: MODELS, defaultNumber: 1, backend, parser });
