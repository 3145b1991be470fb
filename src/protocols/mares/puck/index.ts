import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from '../nemo/parser.js';

/** The first Mares Puck, and the Nemo Wide and Air. */
export const puck: Family = defineFamily({ name: 'puck', models: MODELS, defaultNumber: 7, backend, parser });
