import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { writeInterval, writeName } from './calls.js';

/** The Suunto Eon, Solution Alpha and Solution Nitrox. */
export const eon: Family = defineFamily({ name: 'eon', models: MODELS, defaultNumber: 0, backend, parser });
