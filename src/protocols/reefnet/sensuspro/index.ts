import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readHandshake, writeInterval } from './calls.js';

/** The Reefnet Sensus Pro. */
export const sensuspro: Family = defineFamily({ name: 'sensuspro', models: MODELS, defaultNumber: 2, backend, parser });
