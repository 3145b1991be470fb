import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Halcyon's Symbios HUD and Handset. */
export const symbios: Family = defineFamily({ name: 'symbios', models: MODELS, defaultNumber: 1, backend, parser });
