import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export * from './calls.js';

/** Heinrichs Weikamp's OSTCs from before hwOS. */
export const ostc: Family = defineFamily({ name: 'ostc', models: MODELS, defaultNumber: 0, backend, parser });
