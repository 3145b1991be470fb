import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Citizen's Hyper Aqualand watch. */
export const aqualand: Family = defineFamily({ name: 'aqualand', models: MODELS, defaultNumber: 0, backend, parser });
