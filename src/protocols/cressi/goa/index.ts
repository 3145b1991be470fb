import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Cressi's Goa, Cartesio and their successors. */
export const goa: Family = defineFamily({ name: 'goa', models: MODELS, defaultNumber: 2, backend, parser });
