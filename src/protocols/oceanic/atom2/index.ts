import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export { keepAlive, readVersionText } from './calls.js';

/** The computers that Pelagic makes for Oceanic, Aqualung, Aeris, Sherwood and others. */
export const atom2: Family = defineFamily({ name: 'atom2', models: MODELS, defaultNumber: 0x4342, backend, parser });
