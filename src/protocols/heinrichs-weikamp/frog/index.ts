import { defineFamily, type Family } from '../../family.js';
import { backend } from './backend.js';
import { MODELS } from './models.js';
import { parser } from './parser.js';

export type { Version } from '../version.js';
export { readVersion, showText, writeCustomText } from './calls.js';

/** The Heinrichs Weikamp Frog. */
export const frog: Family = defineFamily({ name: 'frog', models: MODELS, defaultNumber: 0, backend, parser });
