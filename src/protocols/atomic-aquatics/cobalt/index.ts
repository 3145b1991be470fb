import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { readSimulatedDives, readVersion } from './calls.js';

/** Atomic Aquatics' Cobalt and Cobalt 2. */
export const cobalt: Family = defineFamily({ name: 'cobalt', models: MODELS, defaultNumber: 0, backend, parser });
