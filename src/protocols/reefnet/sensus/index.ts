import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readHandshake } from './calls.js';

/** The first Reefnet Sensus. */
export const sensus: Family = defineFamily({ name: 'sensus', models: MODELS, defaultNumber: 1, backend, parser });
