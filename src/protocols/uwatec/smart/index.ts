import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

/** Uwatec's and Scubapro's computers from the Smart Pro on, and those sold as Subgear. */
export const smart: Family = defineFamily({ name: 'smart', models: MODELS, defaultNumber: 0x10, backend, parser });
